#pragma once

#include <optional>
#include <string_view>

namespace sidestep {

/// A file of the map page, built into the program.
struct WebAsset {
    std::string_view content_type;
    std::string_view bytes;
};

/// Finds a file by its URL path. "/" is the page itself.
std::optional<WebAsset> find_web_asset(std::string_view path);

}  // namespace sidestep
