#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "cli/console/failures.hpp"
#include "cli/serve/serve_command.hpp"
#include "extractor/extract.hpp"

// The program's commands. Each `run` writes its result to standard output, and throws if it fails.

namespace sidestep {

struct ExtractCommand {
    ExtractOptions options;
    /// The dataset's folder. If empty, it is NAME.sidestep in the current folder.
    std::filesystem::path output;

    void run() const;
};

struct ContractCommand {
    std::filesystem::path dataset;
    std::optional<unsigned> degree_limit;
    std::filesystem::path speeds;

    void run() const;
};

struct RouteCommand {
    std::filesystem::path dataset;
    /// Each is "LON,LAT".
    std::vector<std::string> points;
    std::string vehicle = "driving";
    /// The values of the route service's options, by name.
    std::map<std::string, std::vector<std::string>> options;

    void run() const;
};

struct VerifyCommand {
    std::filesystem::path dataset;
    std::size_t queries = 200;
    std::uint64_t seed = 1;

    void run() const;
};

struct InfoCommand {
    std::filesystem::path dataset;

    void run() const;
};

struct ProfileCommand {
    std::string name;

    void run() const;
};

}  // namespace sidestep
