#pragma once

#include <string>

namespace sidestep {

/// The body of `/openapi.json`: an OpenAPI 3.1 document, made from what the plugins declare.
void write_openapi(std::string& body);

}  // namespace sidestep
