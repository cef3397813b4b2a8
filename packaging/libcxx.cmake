# Builds for this machine with Clang and libc++, which are the compiler and the standard library of macOS.
set(CMAKE_C_COMPILER clang-19)
set(CMAKE_CXX_COMPILER clang++-19)
# Older versions of Boost must be told that std::unary_function is gone.
set(CMAKE_CXX_FLAGS_INIT "-stdlib=libc++ -DBOOST_NO_CXX98_FUNCTION_BASE")
