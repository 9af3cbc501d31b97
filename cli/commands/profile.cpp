#include "profiles/profile.hpp"
#include "cli/commands/commands.hpp"

namespace sidestep {

void ProfileCommand::run() const { fmt::print("{}", builtin_profile_text(name)); }

}  // namespace sidestep
