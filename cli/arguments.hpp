#pragma once

#include <optional>
#include <variant>

#include "cli/commands/commands.hpp"

namespace sidestep {

struct Invocation {
    std::variant<ExtractCommand, ContractCommand, ServeCommand, RouteCommand, VerifyCommand, InfoCommand,
                 ProfileCommand>
        command;
    unsigned threads;
};

/// Reads the command line and the `SIDESTEP_*` variables. Nothing if it has printed help or the version.
/// Throws `UsageError`.
std::optional<Invocation> parse_arguments(int count, const char* const* arguments);

}  // namespace sidestep
