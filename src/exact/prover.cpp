#include "exact/prover.hpp"
