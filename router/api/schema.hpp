#pragma once

#include <string_view>
#include <vector>

namespace sidestep {

/// An object in a reply, as `/openapi.json` describes it.
struct Schema {
    struct Field {
        /// With `?` at its end if it may be absent.
        std::string_view name;
        /// `string`, `number`, `integer`, `boolean`, `object`, `any` or a schema's name. Then any of `?` (or
        /// null), `[]` (an array of that) and `{}` (an object of that, by name): `number?[][]`.
        std::string_view type;
        std::string_view description;
    };

    std::string_view name;
    /// A schema whose fields it has too.
    std::string_view extends;
    std::vector<Field> fields;
};

/// `Reply` (`code`, `data_version`), `Waypoint`, `Route` and their parts, `Error`, `FeatureCollection`,
/// `Info`.
std::vector<Schema> shared_schemas();

}  // namespace sidestep
