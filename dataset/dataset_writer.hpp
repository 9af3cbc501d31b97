#pragma once

#include <filesystem>
#include <memory>
#include <optional>
#include <span>
#include <string_view>

#include "dataset/dataset.hpp"
#include "dataset/files/metric_weights.hpp"
#include "dataset/files/section_file.hpp"

namespace sidestep {

class GraphWriter;

/// Writes a dataset under an exclusive lock. Each file is written under a temporary name and renamed, so a
/// failure or a kill leaves the previous file whole.
class DatasetWriter {
public:
    /// Makes the folder if need be. Throws `Error` at once if another writer holds it.
    explicit DatasetWriter(std::filesystem::path folder);
    DatasetWriter(const DatasetWriter&) = delete;
    DatasetWriter& operator=(const DatasetWriter&) = delete;
    /// Removes the folder if the constructor made it and it is still empty.
    ~DatasetWriter();

    const std::filesystem::path& folder() const { return folder_; }

    GraphWriter begin_graph() const;
    /// An empty temporary file in the folder. It is unlinked, so it disappears when it is closed.
    std::unique_ptr<File> open_spill_file() const;

private:
    std::filesystem::path folder_;
    bool made_folder_ = false;
    std::unique_ptr<File> lock_;
};

/// Writes a dataset's `hierarchy` file, one metric after another. A metric's node records may come in pieces.
class HierarchyWriter {
public:
    explicit HierarchyWriter(const DatasetWriter& dataset);

    void append_records(std::size_t metric, std::span<const std::byte> records);
    /// Appends any records that `hierarchy` has, and writes its other arrays.
    void add(std::size_t metric, const Hierarchy& hierarchy);
    /// Replaces the file. `weights` is empty, or has an entry for each time metric.
    void commit(const Dataset& extracted, std::span<const MetricWeights> weights = {},
                std::string_view calibration = {}, const StoredTraffic& traffic = {});

private:
    std::filesystem::path path_;
    /// Opened by the first records, so that a contraction that is killed earlier leaves no file.
    std::optional<SectionWriter> file_;
    std::optional<std::size_t> metric_in_hand_;
};

}  // namespace sidestep
