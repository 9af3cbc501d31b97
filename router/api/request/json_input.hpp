#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "core/geo/polygon.hpp"
#include "core/io/polyline.hpp"
#include "router/api/request/options.hpp"

// Readers for the JSON that a request may send. Both throw `RequestError`.

namespace sidestep {

/// The `coordinates` of a POST. At most one member is filled: `points` by a list of positions, or `text`, in
/// the URL's spelling, by any other form.
struct PostedCoordinates {
    std::vector<Degrees> points;
    std::string text;
};

/// Adds the options in the body of a POST to `options`, as the URL would spell them. `declaration_of` throws
/// for an unknown name. Unless `takes_points`, the coordinates always come back as text.
PostedCoordinates read_post_body(std::string_view body,
                                 const std::function<const Option&(std::string_view)>& declaration_of,
                                 bool takes_points, Options& options);

/// Reads the polygons of a GeoJSON geometry, feature or collection.
std::vector<Polygon> read_area_geojson(std::string_view geojson);

}  // namespace sidestep
