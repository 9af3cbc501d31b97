#include "extractor/osm/memory.hpp"

#include <fcntl.h>
#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <cstring>
#include <fstream>

#include "core/util/error.hpp"

namespace sidestep {
namespace {

/// Opens an unlinked file and allocates its blocks at once, because a full disk that is found later, through
/// the mapping, would crash the program.
int open_scratch_file(std::size_t bytes, const std::filesystem::path& folder) {
    std::string name = folder / "scratch-XXXXXX";
    const int file = mkostemp(name.data(), O_CLOEXEC);
    int failure = errno;
    if (file >= 0) {
        unlink(name.c_str());
        failure = posix_fallocate(file, 0, static_cast<off_t>(bytes));
        if (failure == 0) return file;
        close(file);
    }
    throw Error{"cannot keep node locations in {}: {}", folder.string(), std::strerror(failure)};
}

}  // namespace

std::shared_ptr<void> map_scratch(std::size_t bytes, const std::filesystem::path& folder) {
    if (bytes == 0) return {};
    const int file = folder.empty() ? -1 : open_scratch_file(bytes, folder);
    const int sharing = file < 0 ? MAP_PRIVATE | MAP_ANONYMOUS : MAP_SHARED;
    void* pages = mmap(nullptr, bytes, PROT_READ | PROT_WRITE, sharing, file, 0);
    if (file >= 0) close(file);
    if (pages == MAP_FAILED) throw std::bad_alloc{};
    return {pages, [bytes](void* start) { munmap(start, bytes); }};
}

std::uint64_t available_memory() {
    auto bytes = static_cast<std::uint64_t>(sysconf(_SC_PHYS_PAGES)) * sysconf(_SC_PAGESIZE);
    for (const char* name : {"/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes"})
        if (std::uint64_t limit = 0; std::ifstream{name} >> limit) bytes = std::min(bytes, limit);
    return bytes;
}

std::optional<std::string> memory_warning(std::uint64_t pbf_bytes, std::uint64_t available) {
    // Contraction is the stage that needs most memory. The factor is for a whole map: a map that is filtered
    // to roads needs ten times more for its size.
    const double needed = static_cast<double>(pbf_bytes) * 1.6;
    if (needed <= static_cast<double>(available)) return std::nullopt;
    constexpr double gibibyte = 1 << 30;
    return fmt::format(
        "preparing this map is likely to need {:.1f} GiB of memory or more, and there are {:.1f} GiB; "
        "use a larger machine or a smaller map",
        needed / gibibyte, static_cast<double>(available) / gibibyte);
}

}  // namespace sidestep
