#include "cli/console/signals.hpp"

#include <poll.h>
#include <sys/eventfd.h>
#include <unistd.h>

#include <csignal>
#include <string_view>

namespace sidestep {
namespace {

Deadline stop_wanted;
std::atomic<bool> reload_wanted = false;
int signal_event = -1;

void handle_signal(int signal, void (*handler)(int)) {
    struct sigaction action {};
    action.sa_handler = handler;
    action.sa_flags = SA_RESTART;
    sigaction(signal, &action, nullptr);
}

void exit_as_if_killed(int signal) { _exit(128 + signal); }

void exit_for_lost_file(int) {
    constexpr std::string_view message =
        "sidestep: a file in use was cut short, or its disk failed or is full. "
        "Replace a dataset by renaming, never by copying over it\n";
    [[maybe_unused]] const auto written = write(STDERR_FILENO, message.data(), message.size());
    _exit(1);
}

void note_server_signal(int signal) {
    if (signal == SIGHUP)
        reload_wanted = true;
    else if (stop_wanted.is_cancelled() && signal == SIGINT)
        exit_as_if_killed(signal);
    else
        stop_wanted.cancel();
    eventfd_write(signal_event, 1);
}

}  // namespace

void turn_fatal_signals_into_messages() {
    handle_signal(SIGXFSZ, SIG_IGN);
    handle_signal(SIGBUS, exit_for_lost_file);
    // The first process of a container gets only the signals that it handles.
    if (getpid() == 1)
        for (const int signal : {SIGINT, SIGTERM}) handle_signal(signal, exit_as_if_killed);
}

const Deadline& catch_server_signals() {
    signal_event = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK);
    handle_signal(SIGPIPE, SIG_IGN);
    handle_signal(SIGCHLD, SIG_DFL);
    for (const int signal : {SIGHUP, SIGINT, SIGTERM}) handle_signal(signal, note_server_signal);
    return stop_wanted;
}

bool await_reload_signal(std::chrono::milliseconds timeout) {
    pollfd event{.fd = signal_event, .events = POLLIN};
    poll(&event, 1, static_cast<int>(timeout.count()));
    eventfd_t count = 0;
    eventfd_read(signal_event, &count);
    return reload_wanted.exchange(false);
}

}  // namespace sidestep
