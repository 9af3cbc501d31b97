#pragma once

#include <cstddef>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "core/util/deadline.hpp"
#include "router/search/engine/engine.hpp"

namespace sidestep {

/// The most that one request may ask for.
struct RequestLimits {
    std::size_t waypoints = 5'000;
    std::size_t table_cells = 25'000'000;
    /// Of coordinates, of sources and of destinations, each.
    std::size_t table_points = 100'000;
    std::size_t trip_stops = 1'000;
    std::size_t trace_points = 20'000;
    std::size_t nearest_results = 1'000;
    std::size_t area_points = 100'000;
    std::size_t isochrone_minutes = 600;
};

/// A request, with no trace of the socket that it came from.
struct Call {
    /// Path and query, as sent.
    std::string_view target;
    bool is_post = false;
    std::string_view body;
    const Deadline& deadline = Deadline::never();
};

struct Reply {
    unsigned status = 200;
    /// These three refer to static text. `service` and `code` label metrics and logs.
    std::string_view content_type = "application/json; charset=UTF-8";
    std::string_view service = "other";
    std::string_view code = "Ok";
    std::string body;
};

/// Answers the services, `/info` and `/openapi.json` from a fixed list of datasets, on any number of threads.
class Api {
public:
    explicit Api(std::vector<std::shared_ptr<const Engine>> engines, const RequestLimits& limits = {});

    /// Overwrites `reply`, reusing its buffer. Every failure becomes an error reply, but `Interrupted` is
    /// thrown.
    void answer(const Call& call, Reply& reply) const;

    /// A quick guess at whether `call` takes so long that small requests must not wait behind it.
    static bool is_heavy(const Call& call);

    const std::vector<std::shared_ptr<const Engine>>& engines() const { return engines_; }

private:
    std::vector<std::shared_ptr<const Engine>> engines_;
    RequestLimits limits_;
};

/// Makes `reply` the JSON object `{"code", "message"}`. `code` must be static text.
void write_error(Reply& reply, unsigned status, std::string_view code, std::string_view message);

}  // namespace sidestep
