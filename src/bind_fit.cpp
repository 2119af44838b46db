#include <algorithm>
#include <memory>
#include <numeric>
#include <string>
#include <vector>

#include "bindings.h"
#include "core/losses/squares_masked.h"
#include "core/starts/starts.h"

namespace {

ntf::FactorView view_dense_factors(const Rcpp::List& factors, const ntf::Tensor& tensor) {
  const ntf::FactorView view = ntf::view_factors(factors, tensor);
  if (view.rank > ntf::kMaxStride) Rcpp::stop("The factors have too many columns.");
  return view;
}

ntf::Settings read_settings(const Rcpp::List& from, const ntf::Tensor& tensor) {
  ntf::Settings settings;
  const auto text = [&](const char* name) { return Rcpp::as<std::string>(from[name]); };
  settings.model.solver = text("solver") == "bpp" ? ntf::Solver::kPivoting : ntf::Solver::kHals;
  settings.model.poisson = text("loss") == "poisson";
  settings.model.smooth = Rcpp::as<double>(from["smooth"]);
  if (TYPEOF(from["init"]) == VECSXP) {
    settings.init = ntf::Init::kGiven;
    settings.given = view_dense_factors(from["init"], tensor);
  } else {
    settings.init = text("init") == "random" ? ntf::Init::kRandom : ntf::Init::kSearch;
  }
  settings.seed = static_cast<std::uint32_t>(Rcpp::as<int>(from["seed"]));
  settings.max_iterations = Rcpp::as<std::size_t>(from["max_iter"]);
  settings.tolerance = Rcpp::as<double>(from["tol"]);
  settings.check_all = Rcpp::as<bool>(from["check_all"]);
  return settings;
}

// Columns `order` of x, each times its `scale`, with row i of x placed at row_of(i).
template <typename T, typename RowOf>
Rcpp::NumericMatrix export_matrix(const ntf::Matrix<T>& x, std::size_t rows,
                                  const std::vector<std::size_t>& order,
                                  const std::vector<double>& scale, const RowOf& row_of) {
  Rcpp::NumericMatrix result(static_cast<int>(rows), static_cast<int>(order.size()));
  double* const values = result.begin();
  for (std::size_t i = 0; i < x.rows(); ++i) {
    for (std::size_t r = 0; r < order.size(); ++r) {
      values[r * rows + row_of(i)] = x(i, order[r]) * scale[r];
    }
  }
  return result;
}

template <typename T>
Rcpp::List export_factors(const ntf::Layout& layout, const ntf::Factors<T>& factors,
                          const std::vector<std::size_t>& order,
                          const std::vector<double>& slice_scale) {
  const std::vector<double> ones(order.size(), 1.0);
  const auto nodes = [&](const ntf::Matrix<T>& x) {
    return export_matrix(x, layout.nodes(), order, ones, [](std::size_t i) { return i; });
  };
  const Rcpp::RObject b = factors.directed() ? nodes(factors.b) : Rcpp::RObject();
  return Rcpp::List::create(
      Rcpp::Named("A") = nodes(factors.a), Rcpp::Named("B") = b,
      Rcpp::Named("C") = export_matrix(factors.c, layout.tensor().slices, order, slice_scale,
                                       [&](std::size_t k) { return layout.original_slice(k); }));
}

Rcpp::List export_best(const ntf::Layout& layout, const ntf::Factors<double>& factors,
                       const std::vector<double>& weights) {
  std::vector<std::size_t> order(factors.rank);
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(),
                   [&](std::size_t r, std::size_t s) { return weights[r] > weights[s]; });
  std::vector<double> lambda;
  std::vector<double> scale;
  for (const std::size_t r : order) {
    lambda.push_back(weights[r]);
    scale.push_back(weights[r] > 0 ? layout.unit() / weights[r] : 0);
  }
  Rcpp::List result = export_factors(layout, factors, order, scale);
  result["lambda"] = lambda;
  result["order"] = order;  // Which column of the start, from 0, each component grew from.
  return result;
}

Rcpp::List export_diagnostics(const std::vector<ntf::Diagnostics>& all) {
  using D = const ntf::Diagnostics&;
  return Rcpp::List::create(
      Rcpp::Named("relative_error") = ntf::column(all, [](D d) { return d.relative_error; }),
      Rcpp::Named("core_consistency") = ntf::column(all, [](D d) { return d.core_consistency; }),
      Rcpp::Named("weight_sum") = ntf::column(
          all, [](D d) { return std::accumulate(d.weights.begin(), d.weights.end(), 0.0); }),
      Rcpp::Named("loss") = ntf::column(all, [](D d) { return d.loss; }),
      Rcpp::Named("iterations") =
          ntf::column(all, [](D d) { return static_cast<int>(d.iterations); }),
      Rcpp::Named("converged") = ntf::column(all, [](D d) { return d.converged; }),
      Rcpp::Named("restrained") = ntf::column(all, [](D d) { return d.restrained; }));
}

template <typename T>
Rcpp::List apply_kernels(const ntf::Tensor& tensor, const ntf::FactorView& view,
                         const ntf::KernelSet& kernels, int threads, int repeats) {
  std::unique_ptr<ntf::Layout> layout;
  ntf::Factors<T> sums;
  std::vector<double> gram;
  double error = 0;
  double consistency = 0;
  ntf::run_interruptibly(threads, [&](ntf::Team& team) {
    layout = std::make_unique<ntf::Layout>(tensor, true, true, team);
    const ntf::Mask mask(*layout);
    const ntf::Context context{*layout, mask, kernels, team};
    const ntf::Factors<double> given = ntf::import_factors(context, view);
    ntf::Passes<T> passes(context);
    const ntf::Factors<T> x = passes.convert(given, view.rank);
    sums = passes.zeros(view.rank);
    for (int repeat = 0; repeat < repeats; ++repeat) {
      passes.node_sums(x.a, x.right(), x.c, &sums.a, x.directed() ? &sums.b : &sums.a);
      passes.slice_sums(x.a, x.right(), sums.c);
    }
    const arma::mat product = passes.gram(x.a, view.rank);
    gram.assign(product.begin(), product.end());
    error = ntf::squared_error(context, given);
    consistency = ntf::core_consistency(context, given);
  });
  std::vector<std::size_t> order(view.rank);
  std::iota(order.begin(), order.end(), 0);
  const double unit = layout->unit();
  const std::vector<double> scale(view.rank, layout->copies() * unit);
  return Rcpp::List::create(Rcpp::Named("sums") = export_factors(*layout, sums, order, scale),
                            Rcpp::Named("unit") = unit, Rcpp::Named("gram") = gram,
                            Rcpp::Named("squared_error") = error * unit * unit,
                            Rcpp::Named("core_consistency") = consistency);
}

}  // namespace

ntf::FactorView ntf::view_factors(const Rcpp::List& factors, const ntf::Tensor& tensor) {
  const auto rank = static_cast<std::size_t>(Rf_ncols(factors["A"]));
  const auto values = [&](const char* name, std::size_t rows) -> const double* {
    SEXP x = factors[name];
    if (TYPEOF(x) != REALSXP || static_cast<std::size_t>(Rf_xlength(x)) != rows * rank) {
      Rcpp::stop("The factors do not belong to this tensor.");
    }
    return REAL(x);
  };
  return {rank, values("A", tensor.nodes), tensor.directed ? values("B", tensor.nodes) : nullptr,
          values("C", tensor.slices)};
}

// [[Rcpp::export(rng = false)]]
std::vector<std::string> cpp_vector_paths() {
  std::vector<std::string> names;
  for (const ntf::KernelSet* set : ntf::supported_kernels()) names.emplace_back(set->name);
  return names;
}

// Fits start number[i] at rank[i], for each i. `report` gets the starts and iterations
// done, and the rank being tried.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_fit(const Rcpp::List& tensor, const std::vector<int>& rank,
                   const std::vector<int>& number, const Rcpp::List& settings,
                   const std::string& path, int threads, int in_flight,
                   const Rcpp::Function& report) {
  const ntf::Tensor view = ntf::view_tensor(tensor);
  const ntf::Settings chosen = read_settings(settings, view);
  const ntf::KernelSet& kernels = ntf::find_kernels(path);
  const ntf::Resources resources{static_cast<std::size_t>(threads),
                                 static_cast<std::size_t>(in_flight)};
  std::vector<ntf::Start> starts;
  for (std::size_t i = 0; i < rank.size(); ++i) {
    starts.push_back({static_cast<std::size_t>(rank[i]), static_cast<std::size_t>(number.at(i))});
  }
  std::unique_ptr<ntf::Layout> layout;
  ntf::Results results;
  ntf::Progress progress;
  ntf::supervise(
      [&](ntf::StopFlag& stop) {
        {
          ntf::Team team(resources.threads, stop);
          layout = std::make_unique<ntf::Layout>(view, chosen.model.smooth > 0,
                                                 !chosen.model.poisson, team);
        }
        results = ntf::fit_starts(*layout, kernels, chosen, starts, resources, stop, progress);
      },
      [&] {
        Rcpp::checkUserInterrupt();
        report(static_cast<double>(progress.starts), static_cast<double>(progress.iterations),
               static_cast<int>(progress.rank));
      });
  Rcpp::List best;
  for (auto& [size, entry] : results.best) {
    const ntf::Factors<double> factors = std::move(entry.factors);
    best[std::to_string(size)] =
        export_best(*layout, factors, results.diagnostics[entry.index].weights);
  }
  return Rcpp::List::create(Rcpp::Named("starts") = export_diagnostics(results.diagnostics),
                            Rcpp::Named("best") = best);
}

// The bare kernels at given factors, for tests and benchmarks. The node sums are in the layout's
// units: multiply them by unit^2.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_apply_kernels(const Rcpp::List& tensor, const Rcpp::List& factors,
                             const std::string& path, bool single, int threads, int repeats) {
  const ntf::Tensor view = ntf::view_tensor(tensor);
  return (single ? apply_kernels<float>
                 : apply_kernels<double>)(view, view_dense_factors(factors, view),
                                          ntf::find_kernels(path), threads, repeats);
}
