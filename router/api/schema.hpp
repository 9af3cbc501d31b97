#pragma once

#include <string_view>
#include <vector>

namespace sidestep {

/// An object in a reply, as `/openapi.json` describes it.
struct Schema {
    struct Field {
        /// Ends in `?` if the field may be absent.
        std::string_view name;
        /// `string`, `number`, `integer`, `boolean`, `object`, `any` or a schema's name. Then any of `?` (or
        /// null), `[]` (an array of that) and `{}` (an object of that, by name): `number?[][]`.
        std::string_view type;
        std::string_view description;
    };

    std::string_view name;
    /// The name of a schema whose fields this one inherits, or empty.
    std::string_view extends;
    std::vector<Field> fields;
};

/// The schemas that belong to no one plugin: `Reply`, `Error`, `FeatureCollection`, `Waypoint`, `Route`,
/// `Info` and their parts.
std::vector<Schema> shared_schemas();

}  // namespace sidestep
