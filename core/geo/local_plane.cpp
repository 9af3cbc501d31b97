#include "core/geo/local_plane.hpp"

namespace sidestep {

LocalPlane::LocalPlane(Coordinate origin) noexcept
    : origin_{origin}, x_scale_{metres_per_unit * longitude_scale(origin)} {}

}  // namespace sidestep
