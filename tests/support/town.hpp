#pragma once

#include <nlohmann/json_fwd.hpp>

#include <string>
#include <string_view>
#include <vector>

#include "router/library/services/checked_request.hpp"
#include "router/server/api/api.hpp"
#include "tests/support/sketch.hpp"

namespace sidestep {

/// A reply that a test can look into.
struct Answer : Reply {
    /// Throws unless the body is JSON.
    nlohmann::json json() const;
    /// Whether it is a refusal with this code, whose message has `words` in it.
    bool is_refusal(std::string_view expected_code, std::string_view words = "") const;
};

/// The first route of a reply, in the letters of a drawing.
struct Drive {
    /// The letters that it passes, or else the reply's code.
    std::string nodes;
    double distance = 0;
    double duration = 0;
    /// Of `NoRoute`, with commas between.
    std::string blocked_by;
};

/// A map behind an `Api`, with no socket.
///
///     const Town town = Sketch{"a--b"}.way("ab", {{"toll", "yes"}}).build(Stage::with_core);
///     CHECK(town.route("a", "b").nodes == "ab");
///     CHECK(town.get("/table/v1/truck/{ab}?avoid=toll").status == 200);
class Town {
public:
    Town(BuiltMap map, const RequestLimits& limits = {}) : Town{std::vector{std::move(map)}, limits} {}
    /// Several datasets. The marks are those of the first.
    explicit Town(std::vector<BuiltMap> maps, const RequestLimits& limits = {},
                  const SpeedFiles& speeds = {});

    /// In `target`, marks in braces become their coordinates: `{ab}` is `lon,lat;lon,lat`.
    Answer get(std::string_view target) const;
    /// In `body`, marks in angle brackets become a JSON array: `<ab>` is `[[lon,lat],[lon,lat]]`.
    Answer post(std::string_view target, std::string_view body) const;

    /// Through the marks of `from`, then those of `to`.
    Drive route(std::string_view from, std::string_view to, std::string_view options = "",
                std::string_view vehicle = "driving") const;
    /// The letters that a route object passes. Its geometry must be GeoJSON, in full.
    std::string nodes_of(const nlohmann::json& route) const;

    const BuiltMap& map() const { return maps_.front(); }
    const Api& api() const { return api_; }
    const Router& router() const { return api_.router(); }
    const Engine& engine() const { return state_->engine(0); }
    /// With the first vehicle's rules, and no stops.
    CheckedRequest checked_request() const { return CheckedRequest::of(*state_, {}, {}, Deadline::never()); }

private:
    std::vector<BuiltMap> maps_;
    std::shared_ptr<const RouterState> state_;
    Api api_;
};

}  // namespace sidestep
