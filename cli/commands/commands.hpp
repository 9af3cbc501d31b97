#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <vector>

#include "base/time/timestamp.hpp"
#include "router/library/preparing.hpp"

namespace sidestep {

// The program's commands, each with its parsed arguments. `run` writes the result to standard output, and
// throws if it fails.

struct ExtractCommand : ExtractRequest {
    void run() const;
};

struct ContractCommand : ContractRequest {
    void run() const;
};

struct CalibrateCommand {
    std::filesystem::path dataset;
    std::vector<std::filesystem::path> traces;
    std::filesystem::path output;
    std::string vehicle = "driving";
    DateOrder date_order = DateOrder::unknown;

    void run() const;
};

/// The arguments of the commands that route with no server.
struct RoutingArguments {
    std::filesystem::path dataset;
    std::vector<std::filesystem::path> speeds;
    std::string vehicle = "driving";
    /// The values of `batch_options`, by name.
    std::map<std::string, std::vector<std::string>> options;
};

struct RouteCommand {
    RoutingArguments routing;
    /// Each is "LON,LAT".
    std::vector<std::string> points;
    /// A CSV file with an origin and a destination in each row, in place of `points`.
    std::filesystem::path pairs;
    /// The seconds at each of `points`, with `;` between.
    std::string service_times;

    void run() const;
};

struct TableCommand {
    RoutingArguments routing;
    /// CSV files of points. If `destinations` is empty, the sources are also the destinations.
    std::filesystem::path sources;
    std::filesystem::path destinations;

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
