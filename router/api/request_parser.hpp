#pragma once

#include <vector>

#include "router/api/plugin.hpp"
#include "router/api/request/request.hpp"
#include "router/api/request/url.hpp"

namespace sidestep {

/// As the URL's suffix.
std::string_view name_of(Format format);
std::string_view content_type_of(Format format);

/// Its own, and those that it shares with the other services.
std::vector<Option> all_options_of(const Plugin& plugin);

/// Throws `RequestError` for all that `plugin` does not declare.
Request parse_request(const Plugin& plugin, const Url& url, const Call& call,
                      std::span<const std::shared_ptr<const Engine>> engines, const RequestLimits& limits);

}  // namespace sidestep
