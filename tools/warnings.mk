# A personal Makevars for `make lint-warnings` and .ci/run. Some warnings come only from the
# optimiser. Other people's headers count as system headers, whose warnings are not shown.
WARNINGS = -Wall -Wextra
CXX17FLAGS += -O2 -g0 $(WARNINGS) -isystem '$(R_INCLUDE_DIR)' $(patsubst -I%,-isystem %,$(CLINK_CPPFLAGS))

# Rcpp writes this file, with the casts that R's registration demands.
RcppExports.o: WARNINGS =
