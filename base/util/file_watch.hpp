#pragma once

#include <filesystem>
#include <string>

namespace sidestep {

/// A file's inode, size and times, for noticing that it has changed. A missing file has one too.
std::string file_stamp(const std::filesystem::path& file);

/// Tells whether a program on this machine has written to a file, and not yet closed it.
class WriterWatch {
public:
    explicit WriterWatch(std::filesystem::path file);
    WriterWatch(const WriterWatch&) = delete;
    ~WriterWatch();

    /// It knows of the writes since its first call. False if the system cannot tell.
    bool has_writer();

private:
    std::filesystem::path file_;
    int inotify_;
    int watch_ = -1;
    bool has_writer_ = false;
};

}  // namespace sidestep
