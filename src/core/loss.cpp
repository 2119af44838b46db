#include "core/loss.h"

#include "core/squares.h"

namespace ntf {

template <typename T>
std::unique_ptr<Loss<T>> make_loss(const Context& context, const Model& model) {
  return std::make_unique<Squares<T>>(context, model.solver);
}

template std::unique_ptr<Loss<float>> make_loss(const Context&, const Model&);
template std::unique_ptr<Loss<double>> make_loss(const Context&, const Model&);

}  // namespace ntf
