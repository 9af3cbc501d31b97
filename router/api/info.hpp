#pragma once

#include <memory>
#include <span>
#include <string>

#include "router/api/plugin.hpp"

namespace sidestep {

/// The body of `/info`: what the server has, and all that a client needs to word a request.
void write_info(std::string& body, std::span<const Plugin> plugins,
                std::span<const std::shared_ptr<const Engine>> engines, const RequestLimits& limits,
                const Deadline& deadline);

}  // namespace sidestep
