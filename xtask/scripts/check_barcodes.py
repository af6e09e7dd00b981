"""Checks barcode artwork with programs that are not ours.

Usage: check_barcodes.py BOOKLAND FOLDER. Every file is rasterised, read by zbar and
zxing-cpp, and compared with zint's modules. Some are also measured against GS1's sizes
and checked for ink.
"""

import json
import random
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import zxingcpp
from barcode_photos import random_digits, random_number
from numpy.typing import NDArray
from PIL import Image

BOOKLAND, FOLDER = sys.argv[1], Path(sys.argv[2])
FORMATS = ["pdf", "eps", "svg", "png"]
ROUNDS, NUMBERS = 10, 8
NOMINAL_MODULE = 0.33
GHOSTSCRIPT = ["gs", "-q", "-dSAFER", "-dEPSCrop"]


@dataclass
class Artwork:
    path: Path
    number: str
    addon: str
    module: float
    """In millimetres, as is the width."""
    width: float


def require(holds: object, complaint: str) -> None:
    if not holds:
        sys.exit(complaint)


def run(*command: str | Path, statuses: tuple[int, ...] = (0,)) -> str:
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    require(done.returncode in statuses, f"{command} failed:\n{done.stderr}")
    return done.stdout


def draw(name: str, values: list[str], *flags: str) -> list[Artwork]:
    """A random number may lie in an unassigned range, which is drawn with status 1."""
    listed, out = FOLDER / f"{name}.txt", FOLDER / name
    listed.write_text("\n".join(values))
    lines = run(
        BOOKLAND,
        "barcode",
        "--json",
        "--batch",
        listed,
        "-o",
        out,
        *flags,
        statuses=(0, 1),
    )
    drawn = [json.loads(line) for line in lines.splitlines()]
    require(
        len(drawn) == len(values) and all("name" in it for it in drawn),
        f"{name}: {lines}",
    )
    return [
        Artwork(
            out / it["name"],
            value[:13],
            value[14:],
            NOMINAL_MODULE * it["scale"] / 100,
            it["width_mm"],
        )
        for value, it in zip(values, drawn, strict=True)
    ]


def rasterise(files: list[Path], dpi: int) -> list[Path]:
    """The files are all of one format."""
    pictures = [file.with_name(f"{index}.png") for index, file in enumerate(files, 1)]
    match files[0].suffix:
        case ".png":
            return files
        case ".eps":
            device = ["-sDEVICE=pnggray", "-dGraphicsAlphaBits=4", f"-r{dpi}"]
            run(*GHOSTSCRIPT, *device, "-o", files[0].with_name("%d.png"), *files)
        case ".pdf":
            for file, picture in zip(files, pictures, strict=True):
                run(
                    "pdftoppm",
                    "-r",
                    str(dpi),
                    "-png",
                    "-singlefile",
                    file,
                    picture.with_suffix(""),
                )
        case _:
            for file, picture in zip(files, pictures, strict=True):
                run("rsvg-convert", "-d", str(dpi), "-p", str(dpi), file, "-o", picture)
    return pictures


def dark_pixels(picture: Path) -> NDArray[np.bool_]:
    """Transparent pixels count as dark, so a missing white box is noticed."""
    seen = Image.open(picture).convert("LA")
    clear = np.asarray(seen.getchannel("A")) < 128
    # The last column and row may lie mostly beyond the artwork.
    clear[-1, :] = clear[:, -1] = False
    return (np.asarray(seen.getchannel("L")) < 145) | clear


def zint_modules(artwork: Artwork) -> str:
    data = "+".join(filter(None, [artwork.number, artwork.addon]))
    dump = run("zint", "-b", "EANX", "--addongap=9", "--dump", "-d", data)
    return "".join(f"{int(digit, 16):04b}" for digit in "".join(dump.split())).rstrip("0")


def check_modules(artwork: Artwork, picture: Path) -> None:
    wanted = "0" * 11 + zint_modules(artwork) + "0" * (5 if artwork.addon else 7)
    dark = dark_pixels(picture)
    margin = (artwork.width - len(wanted) * artwork.module) / 2
    middles = margin + (np.arange(len(wanted)) + 0.5) * artwork.module
    row = dark[len(dark) // 2, (middles / artwork.width * dark.shape[1]).astype(int)]
    found = "".join(str(int(module)) for module in row)
    require(found == wanted, f"{artwork.path} has the modules\n{found}\nand zint\n{wanted}")


def zxing_reads(picture: Path, addon: bool) -> list[str]:
    mode = zxingcpp.EanAddOnSymbol.Require if addon else zxingcpp.EanAddOnSymbol.Read
    grey = Image.open(picture).convert("L")
    # Its second look, at a shrunken copy, has too few pixels to the module.
    found = zxingcpp.read_barcodes(grey, ean_add_on_symbol=mode, try_downscale=False)
    return [it.text for it in found]


def zbar_reads(*pictures: Path) -> list[str]:
    addons = ["-Sean5.enable", "-Sean2.enable"]
    return sorted(run("zbarimg", "-q", "--raw", "--nodbus", *addons, *pictures).split())


def random_value(rng: random.Random) -> str:
    number = random_number(rng, ["9780", "9783", "9791", "9790", "9771", "4006", "5012"])
    return "+".join(filter(None, [number, random_digits(rng, rng.choice([0, 2, 5]))]))


def check_readers(rng: random.Random) -> None:
    sizes = [
        ["--scale=80"],
        ["--scale=200"],
        ["--preset=kdp"],
        ["--preset=ingramspark"],
    ]
    sizes += [[f"--scale={rng.uniform(80, 140):.1f}"] for _ in range(ROUNDS - len(sizes))]
    for index, size in enumerate(sizes):
        for name in FORMATS:
            flags = [
                *size,
                f"--format={name}",
                f"--bar-reduction={rng.choice([0, 0, 10, 25])}",
            ]
            drawn = draw(f"{name}{index}", [random_value(rng) for _ in range(NUMBERS)], *flags)
            pictures = rasterise([it.path for it in drawn], round(4 * 25.4 / drawn[0].module))
            wanted = sorted(part for it in drawn for part in (it.number, it.addon) if part)
            require(zbar_reads(*pictures) == wanted, f"zbar misreads {wanted} with {flags}")
            for artwork, picture in zip(drawn, pictures, strict=True):
                read = set(zxing_reads(picture, bool(artwork.addon)))
                require(
                    read == {artwork.number + artwork.addon},
                    f"zxing: {artwork} is {read}",
                )
                check_modules(artwork, picture)


def check_sizes(name: str, scale: int, reduction: int) -> None:
    """9780306406157 has a 7 of set A at modules 3 to 10, whose bars grow by a thirteenth."""
    dpi = 240_000 // scale
    flags = [f"--format={name}", f"--scale={scale}", f"--bar-reduction={reduction}"]
    [artwork] = draw(f"size-{name}-{scale}", ["9780306406157+51995"], *flags)
    dark = dark_pixels(rasterise([artwork.path], dpi)[0])
    middle, pixel = len(dark) // 2, 25.4 / dpi / (scale / 100)
    edges = np.flatnonzero(np.diff(dark[middle])) + 1

    def height(bar: int) -> int:
        column = dark[:, (edges[2 * bar] + edges[2 * bar + 1]) // 2]
        return int(np.argmin(column[middle:]) + np.argmin(column[:middle][::-1]))

    thinning = reduction / 1000 / (scale / 100)
    for what, pixels, nominal in [
        ("width", dark.shape[1], 55.11),
        ("left quiet zone", edges[0], 3.63 + thinning / 2),
        ("main symbol", edges[59] - edges[0], 31.35 - thinning),
        ("gap", edges[60] - edges[59], 2.97 + thinning),
        ("right quiet zone", dark.shape[1] - edges[-1], 1.65 + thinning / 2),
        ("guard bar's width", edges[1] - edges[0], 0.33 - thinning),
        ("corrected bar's width", edges[5] - edges[4], 0.99 + 0.33 / 13 - thinning),
        ("guard's height", height(0), 24.50),
        ("bar's height", height(2), 22.85),
        ("add-on's height", height(30), 21.90),
    ]:
        found = pixels * pixel
        require(
            abs(found - nominal) < 0.016,
            f"{flags}: the {what} is {found}, not {nominal}",
        )


def check_ink(file: Path) -> None:
    for page in run(*GHOSTSCRIPT, "-sDEVICE=inkcov", "-o", "-", file).strip().splitlines():
        cyan, magenta, yellow, black = map(float, page.split()[:4])
        require(cyan == magenta == yellow == 0 < black, f"{file} takes the inks {page}")


def check_labels(paper: str, first: tuple[float, float], pitch: tuple[float, float]) -> None:
    """Cuts out labels where the sheet's maker puts them; `first` is the first one's corner."""
    file, dpi = FOLDER / f"{paper}.pdf", 400
    width, height, count = (63.5, 38.1, 21) if paper == "a4" else (66.675, 25.4, 30)
    run(
        BOOKLAND,
        "barcode",
        "9780306406157+51995",
        "--labels",
        paper,
        "--skip=1",
        "-o",
        file,
    )
    check_ink(file)
    run("pdftoppm", "-r", str(dpi), "-gray", "-singlefile", file, FOLDER / paper)
    page = Image.open(FOLDER / f"{paper}.pgm").copy()
    for index in range(1, count):
        left, top = first[0] + index % 3 * pitch[0], first[1] + index // 3 * pitch[1]
        inside = [left + 0.5, top + 0.5, left + width - 0.5, top + height - 0.5]
        x0, y0, x1, y1 = (round(length / 25.4 * dpi) for length in inside)
        page.crop((x0, y0, x1, y1)).save(FOLDER / "label.pgm")
        read = zxing_reads(FOLDER / "label.pgm", addon=True)
        require(
            set(read) == {"978030640615751995"},
            f"label {index} of {paper} reads {read}",
        )
        page.paste(255, (x0, y0, x1, y1))
    require(page.getextrema() == (255, 255), f"{file} has ink outside its labels")


def main() -> None:
    check_readers(random.Random(5))
    for name, scale, reduction in [("pdf", 80, 30), ("eps", 200, 50), ("svg", 120, 20)]:
        check_sizes(name, 100, 0)
        check_sizes(name, scale, reduction)
    for name in ["pdf", "eps"]:
        check_ink(FOLDER / f"size-{name}-100" / f"9780306406157-51995.{name}")
    check_labels("a4", first=(7.21, 15.15), pitch=(66.04, 38.1))
    check_labels("letter", first=(4.7625, 12.7), pitch=(69.85, 25.4))
    print(f"{ROUNDS * NUMBERS * len(FORMATS)} barcodes read back by zbar and zxing-cpp")


if __name__ == "__main__":
    main()
