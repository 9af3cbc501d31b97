#include "cli/serve/stage.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <tbb/task_arena.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <cstring>

#include "base/util/error.hpp"
#include "cli/console/console_progress.hpp"

namespace sidestep {
namespace {

/// Starts this program as a child process, which dies with its parent. Returns -1 if it cannot start.
pid_t start_self(const std::vector<std::string>& arguments, int output, bool keeps_stderr) {
    std::vector<const char*> words{"sidestep"};
    for (const std::string& argument : arguments) words.push_back(argument.c_str());
    words.push_back(nullptr);

    const pid_t parent = getpid();
    const pid_t child = fork();
    if (child != 0) return child;
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    signal(SIGHUP, SIG_IGN);
    dup2(output, STDOUT_FILENO);
    if (!keeps_stderr) dup2(output, STDERR_FILENO);
    if (getppid() == parent) execv("/proc/self/exe", const_cast<char* const*>(words.data()));
    _exit(127);
}

/// Calls `take(line)` until `input` ends or `stop` is cancelled.
void read_stage_lines(int input, const Deadline& stop, auto&& take) {
    std::string text;
    std::array<char, 4096> piece;
    while (!stop.is_cancelled()) {
        pollfd wanted{.fd = input, .events = POLLIN};
        if (poll(&wanted, 1, 100) <= 0) continue;
        const ssize_t count = read(input, piece.data(), piece.size());
        if (count <= 0) return;
        text.append(piece.data(), count);
        for (std::size_t end = 0; (end = text.find('\n')) != std::string::npos; text.erase(0, end + 1))
            take(text.substr(0, end));
    }
}

void run_stage(std::vector<std::string> arguments, const Log& log, const Deadline& stop) {
    arguments.insert(arguments.begin() + 1,
                     {"--threads", std::to_string(tbb::this_task_arena::max_concurrency())});
    const bool on_terminal = stderr_is_terminal() && log.format() == LogFormat::text;
    std::array pipe_ends{-1, -1};
    const pid_t child =
        pipe2(pipe_ends.data(), O_CLOEXEC) == 0 ? start_self(arguments, pipe_ends[1], on_terminal) : -1;
    const int start_failure = errno;
    close(pipe_ends[1]);

    std::string error_message;
    if (child > 0)
        read_stage_lines(pipe_ends[0], stop, [&](const std::string& line) {
            constexpr std::string_view fatal = "sidestep: ";
            constexpr std::string_view warning = "warning: ";
            if (!error_message.empty())
                error_message += " " + line;
            else if (line.starts_with(fatal))
                error_message = line.substr(fatal.size());
            else if (on_terminal)
                std::fprintf(stderr, "%s\n", line.c_str());
            else if (line.starts_with(warning))
                log.write(LogLevel::warning, line.substr(warning.size()));
            else if (!line.empty())
                log.write(LogLevel::info, line);
        });
    close(pipe_ends[0]);
    if (child < 0) throw Error{"cannot start {}: {}", arguments[0], std::strerror(start_failure)};

    if (stop.is_cancelled()) kill(child, SIGKILL);
    int status = 0;
    waitpid(child, &status, 0);
    stop.check();
    if (WIFSIGNALED(status))
        throw Error{"{} was ended by signal {}{}", arguments[0], WTERMSIG(status),
                    WTERMSIG(status) == SIGKILL ? ", perhaps for lack of memory" : ""};
    if (WEXITSTATUS(status) != 0)
        throw Error{"{} failed{}{}", arguments[0], error_message.empty() ? "" : ": ", error_message};
}

std::vector<std::string> arguments_for(const ExtractRequest& request) {
    std::vector<std::string> arguments{"extract", "--profile", request.options.profile, "-o", request.output};
    if (!request.options.zones.empty()) arguments.insert(arguments.end(), {"--zones", request.options.zones});
    arguments.push_back(std::filesystem::absolute(request.options.map));
    return arguments;
}

std::vector<std::string> arguments_for(const ContractRequest& request) {
    std::vector<std::string> arguments{"contract"};
    const auto add_path = [&](const char* flag, const std::filesystem::path& path) {
        if (!path.empty()) arguments.insert(arguments.end(), {flag, std::filesystem::absolute(path)});
    };
    add_path("--calibration", request.calibration);
    add_path("--replaces", request.replaced);
    for (const std::string& name : request.metrics) arguments.push_back("--metrics=" + name);
    if (request.clears_speeds) arguments.emplace_back("--no-speeds");
    if (request.may_shrink) arguments.emplace_back("--allow-smaller-map");
    arguments.push_back(std::filesystem::absolute(request.dataset));
    return arguments;
}

}  // namespace

Loading loading_by_child_processes(const Log& log, const Deadline& stop, bool is_first) {
    const auto run = [&](const auto& request) { run_stage(arguments_for(request), log, stop); };
    return {log, stop, is_first, run, run};
}

}  // namespace sidestep
