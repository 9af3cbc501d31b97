#pragma once

#include <vector>

#include "router/api/plugin.hpp"

namespace sidestep {

/// The plugins that the server offers. To add one, define `Plugin NAME_plugin()` in a file of this folder,
/// and add NAME to `plugins.cpp`.
const std::vector<Plugin>& all_plugins();

}  // namespace sidestep
