// Every job, by name. Only the worker and the desktop link this file.
#include <string>

#include "app/jobs/analysis_jobs.h"
#include "app/jobs/export_jobs.h"
#include "app/jobs/file_jobs.h"
#include "app/jobs/job.h"
#include "app/jobs/sound_jobs.h"

namespace quern {
namespace {

struct NamedJob {
  std::string_view name;
  JobFunction run;
};

constexpr NamedJob jobs[] = {
    {"piece_as_chart", piece_as_chart_job},        //
    {"prepare_sound", prepare_sound_job},          //
    {"encode_sound", encode_sound_job},            //
    {"identify_file", identify_file_job},          //
    {"pack_project", pack_project_job},            //
    {"export_sound", export_sound_job},            //
    {"export_grains", export_grains_job},          //
    {"analyse", analyse_job},                      //
    {"atoms_to_piece", atoms_to_piece_job},        //
    {"atoms_to_texture", atoms_to_texture_job},    //
    {"atoms_to_list", atoms_to_list_job},          //
    {"atoms_to_chart", atoms_to_chart_job},        //
    {"residual_to_piece", residual_to_piece_job},  //
    {"find_partials", find_partials_job},          //
    {"study_tone", study_tone_job},                //
};

}  // namespace

Result<Blobs> run_job(std::string_view name, Blobs input, const JobContext& context) {
  for (const NamedJob& job : jobs) {
    if (job.name == name) {
      return job.run(std::move(input), context);
    }
  }
  return Error{"there is no job called " + std::string(name)};
}

}  // namespace quern
