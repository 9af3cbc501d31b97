#include <doctest/doctest.h>

#include "tests/fuzz/targets/targets.hpp"

namespace sidestep {

TEST_CASE("the fuzzers' seeds, and all that they ever found, are read sensibly or refused cleanly") {
    for (const FuzzTarget& target : fuzz_targets)
        for (const auto& file :
             std::filesystem::directory_iterator{SIDESTEP_FUZZ_INPUTS "/" + std::string{target.name}}) {
            CAPTURE(file.path());
            CHECK_NOTHROW(target.run(contents_of(file)));
        }
}

}  // namespace sidestep
