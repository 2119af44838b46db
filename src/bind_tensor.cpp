#include <algorithm>
#include <fstream>
#include <map>
#include <memory>
#include <string>
#include <vector>

#include "bindings.h"
#include "core/data/pair_sums.h"
#include "core/data/tensor.h"
#include "text/labels.h"

#ifdef __GLIBC__
#include <malloc.h>
#endif

namespace {

void require(bool sound) {
  if (!sound) Rcpp::stop("The tensor is damaged. Build it again with temporal_tensor().");
}

const int* integers(SEXP x, std::size_t size) {
  require(TYPEOF(x) == INTSXP && static_cast<std::size_t>(Rf_xlength(x)) == size);
  return INTEGER(x);
}

// Whether `holds` for each position below `size`. Ctrl-C stops it.
template <typename Holds>
bool all_hold(std::size_t size, const Holds& holds) {
  constexpr std::size_t kStep = std::size_t{1} << 24;
  bool all = true;
  for (std::size_t begin = 0; begin < size; begin += kStep) {
    if (begin > 0) Rcpp::checkUserInterrupt();
    const std::size_t end = std::min(size, begin + kStep);
    for (std::size_t i = begin; i < end; ++i) all &= holds(i);
  }
  return all;
}

bool all_below(const int* x, std::size_t size, std::size_t bound) {
  return all_hold(size, [=](std::size_t i) { return static_cast<unsigned>(x[i]) < bound; });
}

// R counts from 1, and an absence includes its last slice.
ntf::Unobserved read_unobserved(const Rcpp::List& from, const ntf::Tensor& tensor) {
  ntf::Unobserved unobserved;
  unobserved.diagonal = Rcpp::as<bool>(from["diagonal"]);
  const auto positions = [&](const char* name, std::size_t bound) {
    std::vector<std::size_t> result;
    for (const int position : Rcpp::as<std::vector<int>>(from[name])) {
      require(position >= 1 && static_cast<std::size_t>(position) <= bound);
      result.push_back(static_cast<std::size_t>(position) - 1);
    }
    return result;
  };
  unobserved.slices = positions("slices", tensor.slices);
  const std::vector<std::size_t> node = positions("node", tensor.nodes);
  const std::vector<std::size_t> first = positions("first", tensor.slices);
  const std::vector<std::size_t> last = positions("last", tensor.slices);
  require(first.size() == node.size() && last.size() == node.size());
  for (std::size_t i = 0; i < node.size(); ++i) {
    require(first[i] <= last[i] && (i == 0 || node[i - 1] < node[i] ||
                                    (node[i - 1] == node[i] && last[i - 1] < first[i])));
    unobserved.absences.push_back({node[i], first[i], last[i] + 1});
  }
  return unobserved;
}

// The whole numbers that `value` gives for each row, which must call no R.
template <typename Value>
Rcpp::IntegerVector map_rows(R_xlen_t rows, int threads, const Value& value) {
  constexpr std::size_t kRowsPerPart = std::size_t{1} << 19;
  const auto size = static_cast<std::size_t>(rows);
  const std::size_t parts = 1 + size / kRowsPerPart;
  Rcpp::IntegerVector result = ntf::vector_to_fill<INTSXP>(size);
  int* const out = result.begin();
  ntf::run_interruptibly(parts > 1 ? threads : 1, [&](ntf::Team& team) {
    team.run(parts, [&](std::size_t part) {
      const ntf::Range range(size, part, parts);
      for (std::size_t row = range.begin; row < range.end; ++row) out[row] = value(row);
    });
  });
  return result;
}

template <int Type>
SEXP read_values(const std::string& path, std::size_t size) {
  constexpr std::size_t kBytesPerStep = std::size_t{1} << 24;
  Rcpp::Vector<Type> values = ntf::vector_to_fill<Type>(size);
  char* const bytes = reinterpret_cast<char*>(values.begin());
  const std::size_t total = size * sizeof *values.begin();
  std::ifstream file(path, std::ios::binary);
  for (std::size_t at = 0; at < total; at += kBytesPerStep) {
    Rcpp::checkUserInterrupt();
    const auto step = static_cast<std::streamsize>(std::min(kBytesPerStep, total - at));
    if (!file.read(bytes + at, step)) Rcpp::stop("The file ends early.");
  }
  return values;
}

}  // namespace

ntf::Tensor ntf::view_tensor(const Rcpp::List& tensor) {
  Tensor view;
  view.nodes = static_cast<std::size_t>(Rf_xlength(tensor["nodes"]));
  view.slices = Rcpp::as<std::size_t>(tensor["n_slices"]);
  view.directed = Rcpp::as<bool>(tensor["directed"]);
  view.row_start = integers(tensor["row_start"], view.nodes + 1);
  require(view.row_start[0] == 0 &&
          std::is_sorted(view.row_start, view.row_start + view.nodes + 1));
  view.partner = integers(tensor["partner"], view.pairs());
  view.pair_start = integers(tensor["pair_start"], view.pairs() + 1);
  const int* const start = view.pair_start;
  require(view.pairs() > 0 && start[0] == 0 &&
          all_hold(view.pairs(), [=](std::size_t p) { return start[p] < start[p + 1]; }));
  view.slice = integers(tensor["slice"], view.links());
  require(all_below(view.partner, view.pairs(), view.nodes) &&
          all_below(view.slice, view.links(), view.slices));
  SEXP value = tensor["value"];
  if (Rf_isNull(value) == FALSE) {
    require(TYPEOF(value) == REALSXP &&
            static_cast<std::size_t>(Rf_xlength(value)) == view.links());
    view.value = REAL(value);
  }
  if (tensor.containsElementNamed("unobserved") && Rf_isNull(tensor["unobserved"]) == FALSE) {
    view.unobserved = read_unobserved(tensor["unobserved"], view);
  }
  return view;
}

// Numbers the distinct elements of an atomic vector, and gives the `first` row of each. Elements
// are told apart by their bytes, and strings by their addresses, so equal ones may get several
// codes.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_code_ids(SEXP x) {
  const std::map<int, std::size_t> widths{{RAWSXP, sizeof(Rbyte)},     {LGLSXP, sizeof(int)},
                                          {INTSXP, sizeof(int)},       {REALSXP, sizeof(double)},
                                          {CPLXSXP, sizeof(Rcomplex)}, {STRSXP, sizeof(void*)}};
  const std::size_t width = widths.at(TYPEOF(x));
  const auto* const bytes = static_cast<const char*>(DATAPTR_RO(x));
  ntf::Dictionary seen;
  std::vector<double> first;
  const Rcpp::IntegerVector codes = map_rows(Rf_xlength(x), 1, [&](std::size_t row) {
    const int code = seen.code({bytes + row * width, width});
    if (static_cast<std::size_t>(code) > first.size())
      first.push_back(static_cast<double>(row + 1));
    return code;
  });
  return Rcpp::List::create(Rcpp::Named("codes") = codes, Rcpp::Named("first") = first);
}

// `map[codes]`, as a factor if there are `levels`. R would copy a long vector to make it one.
// [[Rcpp::export(rng = false)]]
Rcpp::IntegerVector cpp_recode(const Rcpp::IntegerVector& codes, const std::vector<int>& map,
                               SEXP levels, int threads) {
  const int* const code = codes.begin();
  const int missing = NA_INTEGER;
  Rcpp::IntegerVector result = map_rows(codes.size(), threads, [&](std::size_t row) {
    const std::size_t at = static_cast<std::size_t>(code[row]) - 1;
    return at < map.size() ? map[at] : missing;
  });
  if (Rf_isNull(levels) == FALSE) {
    result.attr("levels") = levels;
    result.attr("class") = "factor";
  }
  return result;
}

// The slice of each time, from 1, or NA outside the axis. Slices by "width" are counted as
// widths_since() does, equal "slices" by their share of the axis, and all others by their starts.
// [[Rcpp::export(rng = false)]]
Rcpp::IntegerVector cpp_locate_slices(const Rcpp::NumericVector& times, const std::string& rule,
                                      const std::vector<double>& starts, double last, double width,
                                      double nudge, int threads) {
  const double* const time = times.begin();
  const double first = starts.at(0);
  const auto count = static_cast<double>(starts.size());
  const int missing = NA_INTEGER;
  // `before` gives a number whose whole part is that of the slices before a time.
  const auto locate = [&](const auto& before) {
    return map_rows(times.size(), threads, [&](std::size_t row) {
      const double t = time[row];
      const double slices = t >= first && t <= last ? before(t) : count;
      return slices < count ? static_cast<int>(slices) + 1 : missing;
    });
  };
  if (rule == "width") return locate([=](double t) { return (t - first) / width + nudge; });
  if (rule == "slices") {
    // An axis of no length gives NaN, and so its last slice.
    return locate(
        [=](double t) { return std::min(count - 1, (t - first) * count / (last - first)); });
  }
  return locate([&](double t) {
    return static_cast<double>(std::upper_bound(starts.begin(), starts.end(), t) - starts.begin() -
                               1);
  });
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_build_tensor(const Rcpp::IntegerVector& from, const Rcpp::IntegerVector& to,
                            const Rcpp::IntegerVector& slice, const Rcpp::NumericVector& weight,
                            int nodes, bool directed, const std::string& weights, int threads) {
  const std::map<std::string, ntf::Weights> kinds{{"binary", ntf::Weights::kBinary},
                                                  {"count", ntf::Weights::kCount},
                                                  {"sum", ntf::Weights::kSum},
                                                  {"listed", ntf::Weights::kListed}};
  const ntf::Weights kind = kinds.at(weights);
  const ntf::Contacts contacts{static_cast<std::size_t>(from.size()), from.begin(), to.begin(),
                               slice.begin(), weight.begin()};
  std::unique_ptr<ntf::TensorBuilder> builder;
  ntf::run_interruptibly(threads, [&](ntf::Team& team) {
    builder = std::make_unique<ntf::TensorBuilder>(contacts, nodes, directed, kind, team);
  });
  const bool binary = kind == ntf::Weights::kBinary;
  Rcpp::IntegerVector row_start(Rcpp::no_init(nodes + 1));
  Rcpp::IntegerVector partner = ntf::vector_to_fill<INTSXP>(builder->pairs());
  Rcpp::IntegerVector pair_start = ntf::vector_to_fill<INTSXP>(builder->pairs() + 1);
  Rcpp::IntegerVector slices = ntf::vector_to_fill<INTSXP>(builder->links());
  Rcpp::NumericVector value = ntf::vector_to_fill<REALSXP>(binary ? 0 : builder->links());
  ntf::run_interruptibly(threads, [&](ntf::Team& team) {
    builder->write(row_start.begin(), partner.begin(), pair_start.begin(), slices.begin(),
                   value.begin(), team);
  });
  return Rcpp::List::create(Rcpp::Named("row_start") = row_start, Rcpp::Named("partner") = partner,
                            Rcpp::Named("pair_start") = pair_start, Rcpp::Named("slice") = slices,
                            Rcpp::Named("value") = binary ? R_NilValue : static_cast<SEXP>(value),
                            Rcpp::Named("loops") = static_cast<double>(builder->loops()));
}

// The links that the nodes `first` to `last` store in the result of cpp_build_tensor(): how many
// each node has, and their partners, slices and values. All positions count from 1.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_links_of_nodes(const Rcpp::List& parts, int first, int last) {
  const Rcpp::IntegerVector row_start = parts["row_start"];
  require(first >= 1 && first <= last && last < row_start.size());
  const int* const partner = INTEGER(parts["partner"]);
  const int* const pair_start = INTEGER(parts["pair_start"]);
  const int* const slice = INTEGER(parts["slice"]);
  const int begin = pair_start[row_start[first - 1]];
  const int end = pair_start[row_start[last]];
  Rcpp::IntegerVector sizes(last - first + 1);
  for (int node = first; node <= last; ++node) {
    sizes[node - first] = pair_start[row_start[node]] - pair_start[row_start[node - 1]];
  }
  Rcpp::IntegerVector to(Rcpp::no_init(end - begin));
  int* const out = to.begin();
  for (int pair = row_start[first - 1], stop = row_start[last]; pair < stop; ++pair) {
    std::fill(out + (pair_start[pair] - begin), out + (pair_start[pair + 1] - begin),
              partner[pair] + 1);
  }
  Rcpp::IntegerVector slices(Rcpp::no_init(end - begin));
  std::transform(slice + begin, slice + end, slices.begin(), [](int k) { return k + 1; });
  SEXP value = parts["value"];
  const Rcpp::NumericVector weight =
      Rf_isNull(value) == TRUE ? Rcpp::NumericVector()
                               : Rcpp::NumericVector(REAL(value) + begin, REAL(value) + end);
  return Rcpp::List::create(Rcpp::Named("first") = first, Rcpp::Named("sizes") = sizes,
                            Rcpp::Named("to") = to, Rcpp::Named("slice") = slices,
                            Rcpp::Named("weight") = weight);
}

// What readBin() gives, but Ctrl-C stops it.
// [[Rcpp::export(rng = false)]]
SEXP cpp_read_values(const std::string& path, double size, bool doubles) {
#ifdef __GLIBC__
  malloc_trim(0);  // Merging leaves a gigabyte or two of freed pieces, which glibc would keep.
#endif
  const auto count = static_cast<std::size_t>(size);
  return doubles ? read_values<REALSXP>(path, count) : read_values<INTSXP>(path, count);
}

// [[Rcpp::export(rng = false)]]
Rcpp::NumericVector cpp_aggregate_pairs(const Rcpp::List& tensor) {
  const ntf::Tensor view = ntf::view_tensor(tensor);
  Rcpp::NumericVector weight(static_cast<R_xlen_t>(view.pairs()));
  ntf::run_interruptibly(
      1, [&](const ntf::Team& team) { ntf::aggregate_pairs(view, weight.begin(), team.stop()); });
  return weight;
}

// [[Rcpp::export(rng = false)]]
Rcpp::NumericVector cpp_share_to_members(const Rcpp::List& tensor,
                                         const Rcpp::IntegerVector& community,
                                         const Rcpp::LogicalMatrix& member, bool sent) {
  const ntf::Tensor view = ntf::view_tensor(tensor);
  require(static_cast<std::size_t>(community.size()) == view.nodes &&
          member.nrow() == community.size());
  Rcpp::NumericVector share(community.size());
  ntf::run_interruptibly(1, [&](const ntf::Team& team) {
    ntf::share_to_members(view, community.begin(), member.begin(), sent, share.begin(),
                          team.stop());
  });
  return share;
}
