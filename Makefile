# Each target installs the R packages that it needs. Outputs go under build/.
RSCRIPT ?= Rscript
MAKEFLAGS += --no-print-directory

.PHONY: help demo test install docs lint lint-r lint-format lint-cpp check check-install clean paper
.PHONY: lint-warnings lint-tidy check-cran sanitize site hospital test-engines
.NOTPARALLEL:

help:
	@echo 'make demo            analyse the primary school, or the bundled one, and save build/demo.png'
	@echo 'make demo FILE=path  the same for your file; also takes RANK=13 and WIDTH="13 min"'
	@echo 'make test            run the tests; FILTER=regex picks test files'
	@echo 'make test-engines    test lazy tables on a local PostgreSQL and Spark; takes ENGINES=regex'
	@echo 'make install         install the package'
	@echo 'make docs            regenerate RcppExports, NAMESPACE and man/'
	@echo 'make paper           recompute the vignette of the paper; needs OSLOM=path to oslom_undir'
	@echo 'make hospital        recompute the vignette of the hospital ward'
	@echo 'make bench           measure against peers and rewrite the performance article; takes ONLY=regex'
	@echo 'make lint            lintr, clang-format, compiler warnings and clang-tidy'
	@echo 'make check           R CMD check --as-cran'
	@echo 'make check-install   install from the tarball and from git, and run outside the checkout'
	@echo 'make check-cran      tests and check with the current CRAN versions; takes CRAN_LIBRARY=folder'
	@echo 'make check-cross     compile the C++ core with clang and libc++, MinGW and for aarch64'
	@echo 'make sanitize        run the C++ core under the address, undefined and thread sanitizers'
	@echo 'make site            build the pkgdown site in build/site'
	@echo 'make clean           remove build/ and compiled objects'

# FILE, RANK, WIDTH and FILTER reach the scripts through the environment, so no shell reads them.
demo test install docs check check-install check-cran sanitize site paper hospital test-engines:
	@$(RSCRIPT) tools/$@.R

lint: lint-format lint-r lint-cpp

lint-r:
	@$(RSCRIPT) tools/lint.R

lint-format:
	@bash tools/lint-cpp.sh format

lint-cpp: lint-warnings lint-tidy

lint-warnings lint-tidy:
	@$(RSCRIPT) -e 'source("tools/setup.R"); set_up(); run("bash", "tools/lint-cpp.sh", "$(@:lint-%=%)")'

.PHONY: check-cross
check-cross:
	@$(RSCRIPT) -e 'source("tools/setup.R"); set_up("sanitize"); run("bash", "tools/check-cross.sh")'

clean:
	rm -rf build src/*.o src/*.so src/*.dll src/core/*/*.o

.PHONY: bench
bench:
	@$(RSCRIPT) bench/run.R
