// Steps a deck's magnet beside a twin whose contacts resist ten times more. On several ranks, each has half of them.
#include <cstdio>
#include <string>
#include <vector>

#include <volute/volute.hpp>

int main(int argc, char** argv) {
  if (argc != 2) return std::fputs("usage: two_magnets DECK\n", stderr), 2;
  MPI_Init(&argc, &argv);
  int rank = 0, ranks = 0;
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  MPI_Comm_size(MPI_COMM_WORLD, &ranks);
  MPI_Comm half = MPI_COMM_NULL;
  MPI_Comm_split(MPI_COMM_WORLD, rank % 2, rank, &half);

  std::vector<volute::Simulation> runs;
  std::vector<std::string> labels;
  for (const int twin : {0, 1}) {
    if (ranks > 1 && twin != rank % 2) continue;
    labels.emplace_back(twin == 0 ? "magnet.contact.resistance=1e-8" : "magnet.contact.resistance=1e-7");
    runs.emplace_back(volute::Deck::read(argv[1], {labels.back()}), half);
  }
  for (bool busy = true; busy;) {
    busy = false;
    for (volute::Simulation& run : runs) {
      if (!run.finished()) run.step();
      busy = busy || !run.finished();
    }
  }
  for (std::size_t k = 0; k < runs.size() && rank < 2; ++k)
    std::printf("%s gives %.10g T\n", labels[k].c_str(), runs[k].reading("central_field_T"));

  runs.clear();
  MPI_Comm_free(&half);
  MPI_Finalize();
}
