#pragma once

#include <span>
#include <string>

#include "router/api/plugin.hpp"

namespace sidestep {

/// Writes the body of `/openapi.json`: an OpenAPI 3.1 document, made from what the plugins declare.
void write_openapi(std::string& body, std::span<const Plugin> plugins);

}  // namespace sidestep
