#pragma once

#include <vector>

#include "router/api/plugin.hpp"
#include "router/api/request/request.hpp"
#include "router/api/request/url.hpp"

namespace sidestep {

/// The name of a format, as the URL's suffix spells it.
std::string_view name_of(Format format);
std::string_view content_type_of(Format format);

/// The plugin's own options, then those that it shares with the other services.
std::vector<Option> all_options_of(const Plugin& plugin);

/// Reads what all services share from the URL and the body: the format, vehicle, rules and stops. Throws
/// `RequestError` for a mistake in those, and for an option that `plugin` does not declare.
Request parse_request(const Plugin& plugin, const Url& url, const Call& call,
                      std::span<const std::shared_ptr<const Engine>> engines, const RequestLimits& limits);

}  // namespace sidestep
