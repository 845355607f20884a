/* fdlab._processor: tells whether this processor can run the AVX2 build of the kernels. */
#include <Python.h>

static struct PyModuleDef definition = {PyModuleDef_HEAD_INIT, .m_name = "_processor"};

PyMODINIT_FUNC PyInit__processor(void) {
    int has_avx2 = 0;
#if defined(__x86_64__) && defined(__GNUC__)
    has_avx2 = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma");
#endif
    PyObject *module = PyModule_Create(&definition);
    if (module != NULL && PyModule_AddIntConstant(module, "has_avx2", has_avx2) < 0) {
        Py_CLEAR(module);
    }
    return module;
}
