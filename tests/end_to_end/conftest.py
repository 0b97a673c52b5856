import pytest

pytest.register_assert_rewrite("browser", "launcher", "result_files")
