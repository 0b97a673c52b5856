#include <volute/volute.hpp>

int main(int argc, char** argv) { return volute::run_command_line(argc, argv); }
