#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <span>

#include "core/graph/catalog.hpp"
#include "core/graph/graph.hpp"
#include "core/hierarchy/hierarchy.hpp"
#include "core/util/deadline.hpp"

namespace sidestep {

class File;

/// A prepared map: a folder with the files `graph` and `hierarchy`, mapped into memory. Copies share the
/// mapping, which outlives a replacement of the files.
class Dataset {
public:
    /// Reads only the headers, so it is quick at any size. Throws `Error` for a dataset that is missing, cut
    /// short, from a newer version, or not contracted since it was last extracted.
    static Dataset open(const std::filesystem::path& folder);
    /// The graph at the map's own speeds, with the hierarchy only if one belongs to it.
    static Dataset open_extracted(const std::filesystem::path& folder);

    const std::filesystem::path& folder() const;
    const Catalog& catalog() const;
    const Graph& graph() const;
    bool is_contracted() const;
    const Hierarchy& hierarchy() const;

    std::uint64_t bytes() const;
    /// Differs between datasets that differ.
    std::uint64_t checksum() const;
    /// When the newer file was written.
    std::filesystem::file_time_type written_at() const;

    /// Reads every byte, without keeping it in memory. Throws `Error` naming the first damaged section.
    void verify_checksums(const Deadline& deadline = Deadline::never()) const;
    void verify_graph_checksums(const Deadline& deadline = Deadline::never()) const;

private:
    friend class DatasetWriter;
    struct Contents;
    explicit Dataset(std::shared_ptr<const Contents> contents) : contents_{std::move(contents)} {}

    std::shared_ptr<const Contents> contents_;
};

/// What a traffic file makes of a graph. Both are empty without one.
struct Traffic {
    /// In place of the graph's.
    std::vector<Node> nodes;
    std::vector<SegmentCost> segments;

    Graph applied_to(Graph graph) const;
};

/// The sole right to write a dataset. Each file is written aside and renamed, so a failure or a kill leaves
/// the previous one whole.
class DatasetWriter {
public:
    /// Makes the folder if need be. Throws `Error` at once if another writer holds it.
    explicit DatasetWriter(std::filesystem::path folder);
    DatasetWriter(const DatasetWriter&) = delete;
    DatasetWriter& operator=(const DatasetWriter&) = delete;
    /// Removes the folder if this made it and wrote nothing.
    ~DatasetWriter();

    const std::filesystem::path& folder() const { return folder_; }

    void write_graph(const Catalog& catalog, const Graph& graph) const;
    void write_hierarchy(const Dataset& extracted, const Hierarchy& hierarchy,
                         const Traffic& traffic = {}) const;

private:
    std::filesystem::path folder_;
    bool made_folder_ = false;
    std::unique_ptr<File> lock_;
};

}  // namespace sidestep
