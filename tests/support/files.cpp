#include "tests/support/files.hpp"

#include <cstdlib>
#include <fstream>
#include <sstream>

#include "cli/sample/sample_town.hpp"
#include "core/util/error.hpp"

namespace sidestep {
namespace {

std::filesystem::path real_maps_folder() {
    const char* shared = std::getenv("SIDESTEP_SHARED");
    return std::filesystem::path{shared != nullptr ? shared : SIDESTEP_DEFAULT_SHARED} / "maps";
}

}  // namespace

TemporaryFolder::TemporaryFolder() {
    std::string pattern = std::filesystem::temp_directory_path() / "sidestep-test-XXXXXX";
    if (mkdtemp(pattern.data()) == nullptr) throw Error{"cannot make the folder {}", pattern};
    path_ = pattern;
}

TemporaryFolder::~TemporaryFolder() {
    std::error_code ignored;
    std::filesystem::remove_all(path_, ignored);
}

std::filesystem::path TemporaryFolder::write(std::string_view name, std::string_view bytes) const {
    auto file = path_ / name;
    if (!(std::ofstream{file, std::ios::binary} << bytes)) throw Error{"cannot write {}", file.string()};
    return file;
}

std::string contents_of(const std::filesystem::path& file) {
    return (std::ostringstream{} << std::ifstream{file, std::ios::binary}.rdbuf()).str();
}

std::filesystem::path made_up_town_map() {
    static const TemporaryFolder folder;
    static const auto file = folder.write("town.osm", sample_town_map());
    return file;
}

bool has_real_maps() { return std::filesystem::is_directory(real_maps_folder()); }

std::optional<std::filesystem::path> real_map(std::string_view name) {
    auto map = real_maps_folder() / fmt::format("{}.osm.pbf", name);
    if (!std::filesystem::exists(map)) return std::nullopt;
    return map;
}

}  // namespace sidestep
