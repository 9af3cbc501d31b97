#include "base/util/file_watch.hpp"

#include <fmt/core.h>
#include <sys/inotify.h>
#include <sys/stat.h>
#include <unistd.h>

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

bool WriterWatch::has_writer() {
    // The path gets another watch when a new file takes its place.
    if (const int watch = inotify_add_watch(inotify_, file_.c_str(), IN_MODIFY | IN_CLOSE_WRITE);
        watch != watch_) {
        inotify_rm_watch(inotify_, std::exchange(watch_, watch));
        has_writer_ = false;
    }
    // The events of a file have no name after them.
    for (inotify_event event{}; read(inotify_, &event, sizeof event) == sizeof event;)
        if (event.wd == watch_) has_writer_ = (event.mask & IN_MODIFY) != 0;
    return has_writer_;
}

}  // namespace sidestep
