import pathlib
import unittest

import folders


def complaints(path, text):
    return list(folders.complaints_about(pathlib.Path(path), text))


class FolderOrder(unittest.TestCase):
    def test_an_earlier_folder_and_a_lower_layer_may_be_used(self):
        text = '#include "measurement/core/paths.hpp"\n#include "dsp/room/decay.hpp"\n#include <vector>\n'
        self.assertEqual(complaints("measurement/files/a.cpp", text), [])

    def test_a_later_folder_may_not(self):
        [found] = complaints("measurement/session/a.cpp", '\n#include "measurement/room/job.hpp"\n')
        self.assertIn("a.cpp:2: session/ may not use room/", found)

    def test_a_new_job_stands_between_the_shared_code_and_the_catalogue(self):
        self.assertEqual(complaints("measurement/noise/a.cpp", '#include "measurement/procedure/job.hpp"'), [])
        self.assertEqual(complaints("measurement/catalogue/a.cpp", '#include "measurement/noise/job.hpp"'), [])
        self.assertTrue(complaints("measurement/noise/a.cpp", '#include "measurement/catalogue/jobs.hpp"'))
        self.assertTrue(complaints("measurement/noise/a.cpp", '#include "measurement/other/job.hpp"'))

    def test_nested_folders_have_an_order_too(self):
        job = '#include "measurement/calibration/job.hpp"'
        self.assertTrue(complaints("measurement/calibration/design/a.cpp", job))
        self.assertTrue(complaints("measurement/calibration/a.cpp", job))
        self.assertEqual(complaints("measurement/calibration/production/a.cpp", job), [])
        self.assertTrue(complaints("measurement/room/unlisted/a.cpp", ""))

    def test_modules_may_not_include_each_other(self):
        texts = {pathlib.Path("ui/x/a.cpp"): '#include "ui/x/a.hpp"\n#include "ui/x/b.hpp"', pathlib.Path("ui/x/b.cpp"): ""}
        self.assertEqual(folders.cycle_among(texts), [])
        texts[pathlib.Path("ui/x/b.hpp")] = '#include "ui/x/a.hpp"'
        self.assertIn("ui/x/b", folders.cycle_among(texts)[0])

    def test_a_relative_include_does_not_get_round_it(self):
        self.assertTrue(complaints("ui/common/a.cpp", '#include "../shell/main_window.hpp"'))

    def test_a_default_case_is_refused(self):
        self.assertTrue(complaints("dsp/core/a.cpp", "    default:\n"))
        self.assertEqual(complaints("dsp/core/a.cpp", "    A() = default;\n"), [])


if __name__ == "__main__":
    unittest.main()
