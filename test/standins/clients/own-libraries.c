/* A client's own BLAS, LAPACK and Libxc. Were libcuest or a stand-in to reach any of them, the program would abort. */
#include <stdlib.h>

#define OWN(name) \
  void name(void) { abort(); }

OWN(dgemm_)
OWN(dsyrk_)
OWN(dtrsm_)
OWN(dpotrf_)
OWN(dtrtri_)
OWN(dsyevd_)
OWN(blas_memory_alloc)
OWN(xc_func_init)
OWN(xc_functional_get_number)
