#pragma once

#include <memory>
#include <vector>

#include "cli/commands/commands.hpp"
#include "core/util/progress.hpp"
#include "router/api/request/request.hpp"
#include "router/service/request_error.hpp"

namespace sidestep {

/// A dataset and the rules on the command line, for the commands that route with no server. The flags take
/// the same values as the options of HTTP, so the same code reads them.
class LocalRouter {
public:
    /// Whether the rules are used often enough to customise the core for them.
    enum class Use : bool { once, batch };

    /// Throws `RequestError` for a bad rule, and reports a doubtful one to `progress`.
    LocalRouter(const RoutingArguments& arguments, Use use, Progress& progress);

    /// A request with no stops.
    const Request& request() const { return request_; }
    const PenaltyParameters& penalties() const { return penalties_; }

private:
    std::vector<std::shared_ptr<const Engine>> engines_;
    RequestLimits limits_;
    Request request_;
    PenaltyParameters penalties_;
};

/// Throws `error` as the failure or the wrong usage that it is.
[[noreturn]] void fail_with(const RequestError& error);

/// Appends the cells `duration,distance`, to a tenth, or empty ones if there is no route.
void append_cost_cells(std::string& out, const Catalog& catalog, Cost cost);

/// Writes to standard output. Throws `Error` if that fails, so that long work does not go on for nothing.
void print_piece(std::string_view text);

}  // namespace sidestep
