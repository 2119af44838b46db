// The least-squares error of the model's mean, by which fits of every loss are compared.
#ifndef NTFNET_CORE_COUNTS_RESIDUAL_H
#define NTFNET_CORE_COUNTS_RESIDUAL_H

#include "core/counts/model.h"

namespace ntf::negbin {

// The norm of the residual over that of the tensor, on its observed cells.
double relative_error(const Model& model, Team& team);

}  // namespace ntf::negbin

#endif
