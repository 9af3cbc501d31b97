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

/// The sample town of `sidestep serve` as an OSM file, which lasts until the process ends.
std::filesystem::path made_up_town_map();

/// A square city of 70 by 70 junctions as an OSM file, which lasts until the process ends. Its south-west
/// corner is at 1,1. With 9,660 ways and 43,540 nodes, it gives each parallel stage several blocks of work.
std::filesystem::path grid_city_map();

/// `$SIDESTEP_SHARED/maps`, by default `../shared/maps` from the project's root.
std::filesystem::path real_maps_folder();

/// Whether the folder of real maps exists. A case that needs it has "real map" in its name, by which CTest
/// runs it apart, and is declared with `* doctest::skip(!has_real_maps())`.
bool has_real_maps();

/// The file `NAME.osm.pbf` in the folder of real maps, or nothing where it does not exist.
std::optional<std::filesystem::path> real_map(std::string_view name);

}  // namespace sidestep
