// OpenMP keeps a team of threads for each thread that has opened a parallel region.
#pragma once

namespace cuest {

// Call before a parallel region. OpenMP ends the process if it cannot start a team; this throws std::runtime_error.
// It also sees to it that the team is dismissed before a fork, whose child would wait for ever on threads that it
// lacks.
void prepareTeam();

}  // namespace cuest
