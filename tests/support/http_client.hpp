#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <string>
#include <string_view>

namespace sidestep {

struct HttpResponse {
    /// 0 if the server closed the connection instead, or before the end of the body.
    int status = 0;
    /// By lower-case name.
    std::map<std::string, std::string> headers;
    std::string body;

    bool says(std::string_view words) const { return body.find(words) != std::string::npos; }
};

/// A connection to a port on 127.0.0.1 that sends exactly the bytes that it is given.
class HttpClient {
public:
    /// Throws `Error` if nothing listens.
    explicit HttpClient(std::uint16_t port);
    HttpClient(const HttpClient&) = delete;
    ~HttpClient();

    /// Stops early if the server has closed the connection.
    void send(std::string_view bytes) const;
    /// Closes the sending half only.
    void finish_sending() const;
    /// Throws `Error` rather than hang.
    HttpResponse receive(bool has_body = true);
    /// Waits for it.
    bool is_closed() { return unread_.empty() && !read_more(); }

    /// `headers` are whole lines.
    void send_get(std::string_view target, std::string_view headers = "") const;
    HttpResponse get(std::string_view target, std::string_view headers = "");
    /// The value of a sample of `/metrics`, such as `name{label="x"}`, or -1 if there is none.
    double metric(std::string_view sample);

private:
    bool read_more();
    /// These append to `out`, and return false if the connection ends too soon.
    bool take(std::size_t size, std::string& out);
    bool take_chunks(std::string& out);

    int socket_;
    std::string unread_;
    bool was_reset_ = false;
};

/// Whether `condition` comes true before a patience that no working program exhausts.
bool eventually(const std::function<bool()>& condition);

}  // namespace sidestep
