// Stands in for METIS 4.0, whose licence forbids passing it on. CasADi's MUMPS links these three functions, but
// ipopt.cpp chooses another ordering, so it never calls them.

#include <stdexcept>

namespace {

[[noreturn]] void refuse() { throw std::logic_error("MUMPS asked for METIS, which Batchwright leaves out"); }

}  // namespace

#pragma GCC visibility push(default)
extern "C" {
void METIS_PartGraphKway() { refuse(); }
void metis_nodend_() { refuse(); }
void metis_nodewnd_() { refuse(); }
}
#pragma GCC visibility pop
