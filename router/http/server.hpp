#pragma once

#include <memory>
#include <string>

#include "core/io/log.hpp"
#include "router/http/backend.hpp"
#include "router/http/options.hpp"

namespace sidestep {

/// An HTTP/1.1 server that runs on threads of its own. Its methods are for the one thread that owns it.
class HttpServer {
public:
    /// Listens at once, and answers 503 until it has a backend. Throws `Error` if the address cannot be had.
    HttpServer(const ServerOptions& options, const Log& log);
    /// Takes no more connections, and waits for the requests in flight, up to the shutdown timeout.
    ~HttpServer();

    std::uint16_t port() const;
    /// Where a client on this machine finds it: "http://127.0.0.1:5000".
    std::string url() const;

    /// Sends all further requests to `backend`. Those in flight finish on the previous one.
    void serve(const std::shared_ptr<const Backend>& backend);
    /// Notes, for the metrics, a backend that could not be made.
    void count_refused_reload();

private:
    class Parts;
    std::unique_ptr<Parts> parts_;
};

}  // namespace sidestep
