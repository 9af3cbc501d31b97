#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>

namespace sidestep {

/// A new, empty folder that is removed with all it holds when this goes.
class TemporaryFolder {
public:
    TemporaryFolder();
    TemporaryFolder(const TemporaryFolder&) = delete;
    TemporaryFolder& operator=(const TemporaryFolder&) = delete;
    ~TemporaryFolder();

    const std::filesystem::path& path() const { return path_; }
    /// Makes or replaces the file `name`, and returns its path.
    std::filesystem::path write(std::string_view name, std::string_view bytes) const;

private:
    std::filesystem::path path_;
};

/// All its bytes.
std::string contents_of(const std::filesystem::path& file);

/// `$SIDESTEP_SHARED/maps/NAME.osm.pbf`, or nothing where it does not exist.
std::optional<std::filesystem::path> real_map(std::string_view name);

}  // namespace sidestep
