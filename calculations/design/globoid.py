"""A globoid drive in the design file."""

from pydantic import Field

from calculations.design.fields import Count, Model, Name, Number, quantity


class GloboidDrive(Model):
    """A globoid worm that envelops an involute helical wheel, on shafts at a right angle."""

    name: Name = Field(title="Name")
    id: Name | None = Field(None, description="Follows the drive through renaming; the service assigns one")
    normal_module: Number = quantity("m_n", low=0.05, high=100)
    pressure_angle: Number = quantity("alpha_n", 20, low=10, high=35)
    helix_angle: Number | None = quantity(
        "beta", None, low=0.1, high=60, hint="Of the wheel. Left out: puts the pitch point on its reference circle"
    )
    centre_distance: Number = quantity("a_w", low=0.01, high=50000)
    worm_starts: Count = quantity("z_worm", low=1, high=20)
    wheel_teeth: Count = quantity("z_wheel", low=8, high=2000)
    face_width: Number = quantity("b_wheel", low=0.1, high=5000)
    wrap_angle: Number = quantity("phi_wrap", 27, low=1, high=45, hint="The wheel's turn in mesh, from the middle")
    worm_speed: Number = quantity("n_worm", low=1e-4, high=1e6)
