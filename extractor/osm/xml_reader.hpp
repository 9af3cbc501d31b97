#pragma once

#include <filesystem>
#include <memory>
#include <osmium/memory/buffer.hpp>
#include <osmium/osm/entity_bits.hpp>
#include <string>

namespace sidestep {

/// Reads OSM XML, including what editors and Overpass write, which osmium's own reader does not. Deleted
/// objects are marked invisible, the last of an object's consecutive versions counts, and unknown elements
/// are skipped.
class XmlReader {
public:
    XmlReader(const std::filesystem::path& path, osmium::osm_entity_bits::type wanted);
    ~XmlReader();

    /// The next objects, or an invalid buffer at the end. Throws `Error` for a well-formed file that is no
    /// whole map, and another exception for a damaged one.
    osmium::memory::Buffer read();
    std::uint64_t offset() const;
    /// The latest time so far in the file's header or on a wanted object, in ISO 8601, or empty.
    const std::string& latest_time() const;

private:
    class Parser;
    std::unique_ptr<Parser> parser_;
};

}  // namespace sidestep
