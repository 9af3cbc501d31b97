#pragma once

#include <cstdint>
#include <string_view>

namespace sidestep {

/// Where a stage reports how far it is. This base class ignores it all. Calls come from one thread at a time.
class Progress {
public:
    virtual ~Progress() = default;

    /// Ends the previous step, if any, and begins one of `total` units, or of unknown size if that is 0.
    virtual void begin(std::string_view /*step*/, std::uint64_t /*total*/) {}
    /// Reports the units done since `begin`.
    virtual void reach(std::uint64_t /*done*/) {}
    virtual void warn(std::string_view /*message*/) {}

    static Progress& silent() {
        static Progress instance;
        return instance;
    }
};

}  // namespace sidestep
