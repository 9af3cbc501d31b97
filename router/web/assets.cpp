#include "router/web/assets.hpp"

#include <utility>

namespace sidestep {
namespace {

constexpr std::pair<std::string_view, std::string_view> page_files[] = {
#include "web_assets.inc"
};

std::string_view content_type_of(std::string_view path) {
    if (path.ends_with(".html")) return "text/html; charset=UTF-8";
    if (path.ends_with(".css")) return "text/css; charset=UTF-8";
    if (path.ends_with(".js")) return "text/javascript; charset=UTF-8";
    if (path.ends_with(".svg")) return "image/svg+xml";
    return "application/octet-stream";
}

}  // namespace

std::optional<WebAsset> find_web_asset(std::string_view path) {
    if (path == "/") path = "/index.html";
    for (const auto& [name, bytes] : page_files)
        if (name == path) return WebAsset{content_type_of(name), bytes};
    return std::nullopt;
}

}  // namespace sidestep
