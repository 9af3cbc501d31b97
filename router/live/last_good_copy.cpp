#include "router/live/last_good_copy.hpp"

#include <fmt/core.h>

#include <fstream>
#include <random>
#include <sstream>

#include "base/util/error.hpp"

// A copy has the seconds of `max_age` on a line of their own, and then the text.

namespace sidestep {
namespace {

std::filesystem::path path_of_copy(const std::filesystem::path& folder, const std::filesystem::path& file) {
    return folder / fmt::format("{:016x}", hash_value(std::filesystem::absolute(file).lexically_normal()));
}

}  // namespace

std::optional<LastGoodCopy> LastGoodCopy::read(const std::filesystem::path& folder,
                                               const std::filesystem::path& file) {
    const std::filesystem::path path = path_of_copy(folder, file);
    std::ifstream in{path, std::ios::binary};
    std::int64_t seconds = 0;
    std::ostringstream text;
    if (!(in >> seconds).ignore() || !(text << in.rdbuf())) return std::nullopt;
    return LastGoodCopy{std::move(text).str(), time_of_writing(path), std::chrono::seconds{seconds}};
}

void LastGoodCopy::write(const std::filesystem::path& folder, const std::filesystem::path& file) const {
    const std::filesystem::path path = path_of_copy(folder, file);
    // Replicas may share the folder, and have the same process id.
    const std::filesystem::path partial =
        fmt::format("{}.{:x}.partial", path.native(), std::random_device{}());
    create_directories(folder);
    if (!(std::ofstream{partial, std::ios::binary} << max_age.count() << '\n' << text << std::flush)) {
        remove(partial);
        throw Error{"cannot write {}", partial.string()};
    }
    last_write_time(partial, std::chrono::file_clock::from_sys(written));
    rename(partial, path);
}

}  // namespace sidestep
