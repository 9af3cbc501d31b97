#pragma once

#include <chrono>

#include "core/util/deadline.hpp"

namespace sidestep {

/// For any command: a file that grows past its limit, or shrinks while mapped, must not look like a crash.
void turn_fatal_signals_into_messages();

/// From now on SIGHUP asks for a reload, SIGTERM or SIGINT for a stop, and a further SIGINT ends the process.
/// Returns what a stop cancels.
const Deadline& catch_server_signals();

/// Sleeps for `longest`, or until a signal. True if a reload was asked for since the last call.
bool await_reload_signal(std::chrono::milliseconds longest);

}  // namespace sidestep
