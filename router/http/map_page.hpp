#pragma once

#include <string>

#include "router/http/exchange.hpp"
#include "router/http/options.hpp"

namespace sidestep {

/// Serves the map page's files, and its settings as `/config.json`.
class MapPage {
public:
    /// Throws `Error` for a background that is no tile URL.
    explicit MapPage(const ServerOptions& options);

    /// False if the path is not the page's.
    bool answer(Exchange& exchange) const;

private:
    std::string config_;
    std::string headers_;
};

}  // namespace sidestep
