#pragma once

#include <atomic>
#include <cstdint>
#include <string>

#include "core/io/log.hpp"
#include "router/http/backend.hpp"
#include "router/http/exchange.hpp"
#include "router/http/map_page.hpp"
#include "router/http/request_metrics.hpp"
#include "router/http/worker_pool.hpp"

namespace sidestep {

/// What all of a server's threads keep count of.
struct ServerStatus {
    std::atomic<std::size_t> connections = 0;
    std::atomic<std::size_t> buffered_bytes = 0;
    std::atomic<std::uint64_t> reloads = 0;
    std::atomic<std::uint64_t> refused_reloads = 0;
    std::atomic<bool> stopping = false;
};

/// Turns whole requests into replies and keeps the books on them, for any thread. It knows no sockets.
class Responder {
public:
    Responder(const ServerOptions& options, Log log);

    const ServerOptions& options() const { return options_; }
    const Log& log() const { return log_; }
    ServerStatus& status() { return status_; }
    WorkerPool& workers() { return workers_; }
    /// The header lines that every reply has.
    const std::string& common_headers() const { return common_headers_; }

    /// False if the request needs a worker. `backend` is null while the server starts.
    bool answer_quickly(Exchange& exchange, const Backend* backend,
                        Deadline::Clock::time_point arrival) const;
    void answer_at_length(Exchange& exchange, const Backend& backend, const Deadline& deadline) const;
    /// Counts and logs an exchange on behalf of I/O thread number `thread`.
    void record(std::size_t thread, const Exchange& exchange, Seconds took);

private:
    bool answer_itself(Exchange& exchange, const Backend* backend) const;
    /// False if the deadline came first.
    bool ask(const Backend& backend, Exchange& exchange, const Deadline& deadline) const;
    void write_metrics(Reply& reply, const Backend* backend) const;

    ServerOptions options_;
    Log log_;
    std::string common_headers_;
    MapPage page_;
    ServerStatus status_;
    RequestMetrics metrics_;
    WorkerPool workers_;
};

inline Deadline::Clock::time_point after(Deadline::Clock::time_point start, Seconds span) {
    return start + std::chrono::duration_cast<Deadline::Clock::duration>(span);
}

}  // namespace sidestep
