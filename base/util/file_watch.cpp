#include "base/util/file_watch.hpp"

#include <fmt/core.h>
#include <sys/inotify.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <utility>

namespace sidestep {

std::string file_stamp(const std::filesystem::path& file) {
    struct stat facts {};
    stat(file.c_str(), &facts);
    return fmt::format("{} {} {}.{} {:o};", facts.st_ino, facts.st_size, facts.st_mtim.tv_sec,
                       facts.st_mtim.tv_nsec, facts.st_mode);
}

WriterWatch::WriterWatch(std::filesystem::path file)
    : file_{std::move(file)}, inotify_{inotify_init1(IN_NONBLOCK | IN_CLOEXEC)} {}

WriterWatch::~WriterWatch() { close(inotify_); }

/// It watches the folder, since a new file is written to before a watch of its own could be set.
bool WriterWatch::has_writer() {
    std::error_code ignored;
    const std::filesystem::path target =
        std::filesystem::weakly_canonical(std::filesystem::absolute(file_, ignored), ignored);
    constexpr std::uint32_t kinds = IN_MODIFY | IN_CLOSE_WRITE | IN_MOVED_TO | IN_DELETE | IN_EXCL_UNLINK;
    if (const int watch = inotify_add_watch(inotify_, target.parent_path().c_str(), kinds); watch != watch_) {
        inotify_rm_watch(inotify_, std::exchange(watch_, watch));
        has_writer_ = false;
    }
    alignas(inotify_event) std::array<char, 4096> bytes;
    for (ssize_t count = 0; (count = read(inotify_, bytes.data(), bytes.size())) > 0;)
        for (const char* next = bytes.data(); next < bytes.data() + count;) {
            const auto* event = reinterpret_cast<const inotify_event*>(next);
            if (event->wd == watch_ && event->len > 0 && target.filename() == event->name)
                has_writer_ = (event->mask & IN_MODIFY) != 0;
            next += sizeof *event + event->len;
        }
    return has_writer_;
}

}  // namespace sidestep
