#pragma once

#include <memory>
#include <optional>

#include "router/http/input_buffer.hpp"
#include "router/http/io_thread.hpp"
#include "router/http/request_reader.hpp"

namespace sidestep {

/// One client, whose requests are answered in turn. Its pending operations keep it alive. It belongs to its
/// I/O thread, but lends its exchange to a worker while it is `working`.
class Connection : public std::enable_shared_from_this<Connection> {
public:
    using Socket = asio::basic_stream_socket<asio::ip::tcp, IoExecutor>;
    using Clock = Deadline::Clock;

    Connection(IoThread& thread, Socket socket);
    ~Connection();

    /// A client that is not welcome is told to come back later.
    void start(bool is_welcome);
    void check_time(Clock::time_point now);
    /// Also stops the work on its request.
    void close();

private:
    using Failure = boost::system::error_code;
    enum class Phase : std::uint8_t { idle, receiving, working, sending, lingering, closed };

    void enter(Phase phase);
    void receive();
    void on_received(const Failure& failure, std::size_t count);
    void parse();
    void await_rest();
    void answer();
    void hand_to_worker();
    void watch_client();
    void on_worked();
    void refuse();
    void respond();
    void send();
    void on_sent();
    void linger();
    void count_progress(std::size_t bytes);
    /// Declares how much memory this connection takes. False if that is much, and the server has no more.
    bool hold(std::size_t bytes);

    IoThread& thread_;
    Responder& responder_;
    const ServerOptions& options_;
    Socket socket_;
    InputBuffer input_;
    Exchange exchange_;
    RequestReader reader_{exchange_, options_};
    std::string head_;
    std::optional<Deadline> work_deadline_;
    Clock::time_point arrival_;
    /// When the phase began, or when the client last moved a whole MiB.
    Clock::time_point since_;
    std::size_t moved_since_ = 0;
    std::size_t sent_ = 0;
    std::size_t held_ = 0;
    Phase phase_ = Phase::idle;
    bool is_reading_ = false;
    bool input_has_ended_ = false;
    bool was_refused_ = false;
};

}  // namespace sidestep
