#pragma once

#include <sys/resource.h>
#include <sys/types.h>

#include <optional>
#include <string>
#include <vector>

#include "tests/support/files.hpp"
#include "tests/support/http_client.hpp"

namespace sidestep {

/// What a run has printed, and how it ended: a signal gives 128 and its number.
struct Outcome {
    int code = -1;
    std::string out;
    std::string err;

    bool prints(std::string_view words) const { return out.find(words) != std::string::npos; }
    bool logs(std::string_view words) const { return err.find(words) != std::string::npos; }
    bool fails_with(std::string_view words, int expected_code = 1) const;
};

struct Surroundings {
    /// Each is "NAME=value".
    std::vector<std::string> variables;
    /// Stands in for a full disk.
    rlim_t largest_file = RLIM_INFINITY;
};

/// A run of `$SIDESTEP_BINARY`, or of the `sidestep` beside this test. It is killed if it outlives this.
class Program {
public:
    /// `arguments` are split at spaces.
    Program(const std::filesystem::path& folder, const std::string& arguments,
            const Surroundings& surroundings = {});
    Program(const Program&) = delete;
    ~Program();

    pid_t id() const { return id_; }
    void signal(int number) const;
    Outcome so_far() const;
    Outcome wait();
    /// Throws if the program ends without logging `words`.
    void await_log(std::string_view words);
    /// Waits for a server's example request, and returns its path and query.
    std::string example();
    std::uint16_t port();
    HttpResponse get(std::string_view target) { return HttpClient{port()}.get(target); }

private:
    bool has_ended();

    TemporaryFolder streams_;
    pid_t id_;
    std::optional<int> code_;
};

/// An empty folder in which to run the program.
class Desk {
public:
    /// With `town.osm`, and with `town.sidestep` made of it.
    static Desk prepared();

    std::filesystem::path operator/(const std::string& name) const { return folder_->path() / name; }
    void write(const std::string& name, std::string_view bytes) const;
    std::string read(const std::string& name) const;
    /// Sorted, with spaces between.
    std::string listing() const;

    Program start(const std::string& arguments, const Surroundings& surroundings = {}) const {
        return Program{folder_->path(), arguments, surroundings};
    }
    Outcome run(const std::string& arguments, const Surroundings& surroundings = {}) const {
        return start(arguments, surroundings).wait();
    }
    /// The bytes of `town.sidestep`.
    std::string dataset() const { return read("town.sidestep/graph") + read("town.sidestep/hierarchy"); }

private:
    std::shared_ptr<TemporaryFolder> folder_ = std::make_shared<TemporaryFolder>();
};

/// West of Greenwich and south of the equator: a short toll road under a 3 m bridge, and a long free one.
std::string two_road_map(const std::string& toll_road_name = "Turnpike");
inline const std::string two_road_ends = "-1,-1 -0.996,-1";
inline const std::string two_road_request = "/route/v1/driving/-1,-1;-0.996,-1?steps=true";

/// A square grid of streets, to keep a stage busy.
std::string grid_map(int side);

}  // namespace sidestep
