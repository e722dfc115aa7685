ctypedef const unsigned char* Text
ctypedef unsigned char Letter
ctypedef Py_ssize_t Offset
ctypedef long long Number
ctypedef long long* Numbers
ctypedef bint Bool
