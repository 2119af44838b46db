# A personal Makevars for packages that only a few small tests use, where compiling is all the cost.
CFLAGS = -O0
CXXFLAGS = -O0
CXX11FLAGS = -O0
CXX14FLAGS = -O0
CXX17FLAGS = -O0
