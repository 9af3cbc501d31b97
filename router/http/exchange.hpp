#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "router/api/api.hpp"

namespace sidestep {

/// The request methods that the server tells apart.
enum class HttpMethod : std::uint8_t { get, head, post, options, other };

std::string_view name_of(HttpMethod method);

/// The parts of a request that matter to this server.
struct HttpRequest {
    HttpMethod method = HttpMethod::other;
    std::string target;
    std::string body;
    std::string if_none_match;
    bool keep_alive = false;
    bool accepts_gzip = false;
    bool expects_continue = false;

    std::string_view path() const { return std::string_view{target}.substr(0, target.find('?')); }
    Call call(const Deadline& deadline = Deadline::never()) const {
        return {target, method == HttpMethod::post, body, deadline};
    }
};

/// A request and its reply.
struct Exchange {
    HttpRequest request;
    Reply reply;
    /// Header lines for this reply alone, each with its CRLF.
    std::string headers;

    void refuse(unsigned status, std::string_view code, std::string_view message);
    /// Refuses with 503 and a `Retry-After` header.
    void refuse_temporarily(std::string_view code, std::string_view message);
    /// Compresses the reply's body if the client accepts that and it has at least `min_size` bytes.
    void compress(std::size_t min_size);
    bool sends_body() const { return request.method != HttpMethod::head && !reply.body.empty(); }
    /// Overwrites `head` with the status line and the headers, `common_headers` among them.
    void write_head(std::string& head, std::string_view common_headers) const;
    /// Resets the exchange for the next request, keeping small buffers.
    void clear();
};

}  // namespace sidestep
