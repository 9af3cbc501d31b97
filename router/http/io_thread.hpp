#pragma once

// Asio 1.74 uses std::exchange without including its header.
#include <utility>

#include <boost/asio/io_context.hpp>
#include <boost/asio/ip/tcp.hpp>
#include <boost/asio/post.hpp>
#include <boost/asio/steady_timer.hpp>
#include <functional>
#include <thread>
#include <unordered_set>

#include "router/http/responder.hpp"

namespace sidestep {

namespace asio = boost::asio;

/// Naming the executor spares each operation a virtual call and an allocation.
using IoExecutor = asio::io_context::executor_type;
using IoTimer = asio::basic_waitable_timer<Deadline::Clock, asio::wait_traits<Deadline::Clock>, IoExecutor>;

class Connection;

/// A thread with an event loop and connections of its own, which so need no locks.
class IoThread {
public:
    IoThread(Responder& responder, std::size_t number);
    /// Waits for the loop to run out of work.
    ~IoThread();

    IoExecutor executor() { return context_.get_executor(); }
    std::size_t connection_count() const { return connection_count_; }

    /// Takes over an accepted socket. For any thread.
    void adopt(const asio::ip::tcp& protocol, int descriptor);
    /// These three wait for the loop to do the thing, so they are for other threads only.
    void run(const std::function<void()>& task);
    void use(const std::shared_ptr<const Backend>& backend);
    void drop_connections();

private:
    friend class Connection;

    void loop();
    /// One timer looks after the timeouts of all connections, so that a request need not set any.
    void sweep();
    void count_out();

    Responder& responder_;
    std::size_t number_;
    std::shared_ptr<const Backend> backend_;
    /// Lent to one reply after another.
    std::string spare_body_;
    std::unordered_set<Connection*> connections_;
    std::atomic<std::size_t> connection_count_ = 0;
    asio::io_context context_{1};
    IoTimer sweeper_{executor()};
    bool is_ending_ = false;
    std::thread thread_;
};

}  // namespace sidestep
