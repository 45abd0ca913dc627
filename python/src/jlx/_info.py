"""The facts of a recording."""

from typing import Optional, TypedDict


class Field(TypedDict):
    name: str
    value: str


class Info(TypedDict):
    """The fields of 'jlx info --json'. Unknown values are None."""

    format: str
    codec: str
    width: int
    height: int
    bits: int
    pixel: str
    frames: int
    first_frame: int
    last_frame: int
    fps: Optional[float]
    header_fps: Optional[float]
    first_time_s: Optional[float]
    last_time_s: Optional[float]
    exposure_s: Optional[float]
    triggered: bool
    stamped: bool
    compression_ratio: Optional[float]
    warnings: list[str]
    metadata: list[Field]
    series: int
    pixel_aspect: float
    playback_rate: bool
    burst_frames: Optional[int]
    black_level: Optional[int]
    white_level: Optional[int]
    left_out: list[str]
    exact: bool
