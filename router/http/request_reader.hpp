#pragma once

#include <cstdint>
#include <memory>
#include <string_view>

#include "router/http/exchange.hpp"
#include "router/http/options.hpp"

namespace sidestep {

/// Reads one HTTP/1.x request after another into an exchange, from bytes that arrive in any pieces.
class RequestReader {
public:
    enum class Outcome : std::uint8_t { needs_more, complete, refused };

    RequestReader(Exchange& exchange, const ServerOptions& options);
    ~RequestReader();

    /// Removes from `input` what it has read; the rest must be offered again, with more. After `refused`, the
    /// exchange holds the refusal, and the rest of the stream means nothing.
    Outcome read(std::string_view& input);

private:
    class Parser;
    struct State;
    std::unique_ptr<State> state_;
};

}  // namespace sidestep
