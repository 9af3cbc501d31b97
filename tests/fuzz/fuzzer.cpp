#include <algorithm>
#include <cstdint>
#include <cstdlib>

#include "tests/fuzz/targets/targets.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    using sidestep::fuzz_targets;
    static const char* const name = std::getenv("SIDESTEP_FUZZ_TARGET");
    static const auto target = std::ranges::find(fuzz_targets, name ? name : "", &sidestep::FuzzTarget::name);
    sidestep::insist(target != fuzz_targets.end(), "SIDESTEP_FUZZ_TARGET names a target");
    target->run({reinterpret_cast<const char*>(data), size});
    return 0;
}
