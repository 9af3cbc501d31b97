#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "dataset/dataset_writer.hpp"
#include "router/weights/traffic/speed_rows.hpp"

namespace sidestep {

inline constexpr const char* settings_file_name = "settings";

/// What a user has stored in a dataset: traffic, a calibration and a choice of metrics. They name no part of
/// the graph and have a file of their own, so that they outlast both the graph and the hierarchy.
struct DatasetSettings {
    /// The `Catalog::mode` that the speeds and the calibration are for, or empty if that is not known.
    std::string mode;
    std::vector<SpeedFile> traffic;
    std::string calibration;
    /// The names of the metrics to prepare. Empty for the profile's default ones.
    std::vector<std::string> metrics;

    /// Which parts `read` must return. Damage to the other parts is ignored.
    struct Parts {
        bool traffic = true;
        bool calibration = true;
    };

    /// The settings of the dataset in `folder`, or empty ones if there is none. If the settings file is
    /// missing or belongs to another hierarchy, they are recovered from the hierarchy file. Throws `Error` if
    /// a wanted part is lost.
    static DatasetSettings read(const std::filesystem::path& folder, Parts parts);
    /// Writes the settings file, tied by a checksum to the present hierarchy. Empty settings remove the file.
    void write(const DatasetWriter& dataset) const;
};

}  // namespace sidestep
