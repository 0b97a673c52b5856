import pytest

pytest.register_assert_rewrite("launcher", "result_files")
