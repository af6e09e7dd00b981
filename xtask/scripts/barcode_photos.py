"""Makes seeded imitations of photographed back covers, with barcodes drawn by zint.

Usage: barcode_photos.py FOLDER COUNT SEED KIND. Each file is named INDEX_NUMBER or
INDEX_NUMBER-ADDON. KIND is one of:

  a number  The hardness: 1 is an ordinary photograph; at 2 many cannot be read at all.
  small     Sharp thumbnails and crops of 1 to 2 pixels to the module, as PNG, JPEG and WebP.
  marred    Ordinary photographs with a smear, a scratch or glare where an add-on would be.
"""

import io
import math
import random
import subprocess
import sys
from pathlib import Path

import numpy as np
from PIL import Image, ImageDraw, ImageFilter, ImageOps

MODULE = 6
"""Pixels to the module on the flat cover."""
COVER = (260 * MODULE, 200 * MODULE)
PREFIXES = ["9780", "9781", "9783", "9770"]


def random_digits(rng: random.Random, count: int) -> str:
    return "".join(rng.choices("0123456789", k=count))


def random_number(rng: random.Random, prefixes: list[str]) -> str:
    body = rng.choice(prefixes) + random_digits(rng, 8)
    total = sum(int(digit) * (3 if index % 2 else 1) for index, digit in enumerate(body))
    return body + str(-total % 10)


def symbol(rng: random.Random, data: str) -> Image.Image:
    command = [
        "zint",
        "-b",
        "EANX",
        "--direct",
        "--filetype=png",
        f"--scale={MODULE / 2}",
    ]
    command += [
        f"--height={rng.choice([30, 45, 69])}",
        f"--addongap={rng.randint(7, 12)}",
    ]
    drawn = subprocess.run([*command, "-d", data], capture_output=True, check=True).stdout
    picture = ImageOps.expand(Image.open(io.BytesIO(drawn)).convert("L"), 2 * MODULE, 255)
    ink_spread = rng.uniform(0.3, 0.7) * 255
    return picture.filter(ImageFilter.BoxBlur(1)).point(lambda shade: 255 * (shade > ink_spread))


def marred(rng: random.Random, bars: Image.Image) -> Image.Image:
    left = (2 + 11 + 95 + rng.randint(5, 22)) * MODULE
    box = (left, 0, left + rng.randint(4, 12) * MODULE, bars.height)
    part = bars.crop(box) if box[2] < bars.width else Image.new("L", (MODULE, bars.height), 255)
    smeared = part.filter(ImageFilter.GaussianBlur(1.5 * MODULE))
    scratch = Image.new("L", (2 * MODULE, bars.height), rng.choice([0, 255]))
    glare = part.point(lambda shade: 215 + shade * 40 // 255)
    bars.paste(rng.choice([smeared, scratch, glare]), box[:2])
    return bars


def cover(rng: random.Random, data: str, *, mar: bool = False) -> Image.Image:
    page = Image.new("L", COVER, rng.randint(10, 250))
    draw = ImageDraw.Draw(page)
    for top in range(0, COVER[1], 75):
        words = "".join(rng.choices("illuminated book ", k=70))
        draw.text((20, top), words, fill=rng.randint(0, 255), font_size=56)
    bars = marred(rng, symbol(rng, data)) if mar else symbol(rng, data)
    page.paste(bars, ((COVER[0] - bars.width) // 2, (COVER[1] - bars.height) // 2))
    return page


def view(rng: random.Random, page: Image.Image, module: float, hardness: float) -> Image.Image:
    """The cover turned and tilted, at `module` pixels to the module."""
    side = round(250 * module)
    turn = rng.choice([0, 90, 180, 270]) + rng.gauss(0, 10 * hardness)
    cos, sin = math.cos(math.radians(turn)), math.sin(math.radians(turn))
    tilt = [rng.uniform(-0.2, 0.2) * hardness for _ in range(2)]
    shear = rng.uniform(-0.08, 0.08) * hardness
    fine = 2 * side
    centred = np.array([[1 / fine, 0, -0.5], [0, 1 / fine, -0.5], [0, 0, 1]])
    turned = np.array([[cos, -sin, 0], [sin, cos, 0], [tilt[0], tilt[1], 1]])
    reach = 250 * MODULE
    flat = np.array([[reach, shear * reach, COVER[0] / 2], [0, reach, COVER[1] / 2], [0, 0, 1]])
    matrix = flat @ turned @ centred
    mapping = tuple((matrix / matrix[2, 2]).flatten()[:8])
    seen = page.transform(
        (fine, fine),
        Image.Transform.PERSPECTIVE,
        mapping,
        Image.Resampling.BILINEAR,
        fillcolor=90,
    )
    blur = rng.uniform(0.1, 0.45) * hardness * module
    return seen.filter(ImageFilter.GaussianBlur(2 * blur)).reduce(2)


def exposed(rng: random.Random, seen: Image.Image, hardness: float) -> Image.Image:
    """Uneven light, a shadow, weak contrast, a camera's tone curve, noise and sharpening."""
    shades = np.asarray(seen, dtype=np.float32) / 255
    y, x = np.mgrid[-1 : 1 : complex(seen.height), -1 : 1 : complex(seen.width)]
    slope = x * rng.uniform(-1, 1) + y * rng.uniform(-1, 1)
    shadow = 1 / (1 + np.exp(-12 * (x * rng.uniform(-1, 1) + y * rng.uniform(-1, 1))))
    light = (0.8 + 0.12 * hardness * slope) * (1 - rng.uniform(0, 0.35) * hardness * shadow)
    ink = rng.uniform(0.03, 0.22) * hardness
    lit = (np.maximum(light, 0.05) * (ink + (1 - ink) * shades)) ** rng.uniform(0.55, 1.1)
    noise = np.random.default_rng(rng.getrandbits(32)).normal(size=lit.shape)
    noisy = np.clip(255 * lit + rng.uniform(1, 9) * hardness * noise, 0, 255).astype(np.uint8)
    return Image.fromarray(noisy).filter(ImageFilter.UnsharpMask(1.5, rng.choice([0, 0, 80])))


def save(picture: Image.Image, stem: Path, variety: int, quality: int) -> None:
    tinted = ImageOps.colorize(picture, (0, 0, 30), (255, 245, 225))
    jpeg, png = stem.with_suffix(".jpg"), stem.with_suffix(".png")
    match variety % 10:
        case 0:
            tinted.convert("CMYK").save(jpeg, quality=quality)
        case 1:
            tinted.save(jpeg, quality=quality, progressive=True)
        case 2:
            picture.save(jpeg, quality=quality)
        case 3:
            tinted.save(jpeg, quality=quality, keep_rgb=True)
        case 4:
            tinted.quantize(32).save(png)
        case 5:
            Image.fromarray(np.asarray(picture, dtype=np.uint16) * 257).save(png)
        case 6:
            ink = Image.new("RGBA", picture.size, "black")
            ink.putalpha(ImageOps.invert(picture))
            ink.save(png)
        case _:
            tinted.save(jpeg, quality=quality)


def thumbnail(rng: random.Random, data: str, module: float) -> Image.Image:
    """A whole cover, the symbol alone or only its bars, turned and then made small."""
    framing = rng.choice(["cover", "symbol", "bars"])
    page = cover(rng, data) if framing == "cover" else symbol(rng, data)
    if framing == "bars":
        band = page.crop((0, 13 * MODULE, page.width, 13 * MODULE + rng.randint(8, 18) * MODULE))
        page = band.crop(ImageOps.invert(band).getbbox())
    turn = rng.choice([0, 0, 90, 180, 270]) + rng.choice(
        [0, 0, rng.gauss(0, 4), rng.uniform(0, 90)]
    )
    page = page.rotate(turn, Image.Resampling.BILINEAR, expand=True, fillcolor=255)
    size = (round(page.width * module / MODULE), round(page.height * module / MODULE))
    small = page.resize(size, rng.choice(list(Image.Resampling)))
    ink, paper = rng.choice([(0, 255), (rng.randint(0, 60), rng.randint(130, 255))])
    return small.point(lambda shade: ink + shade * (paper - ink) // 255)


def save_small(picture: Image.Image, stem: Path, variety: int, quality: int) -> None:
    webp = stem.with_suffix(".webp")
    ink = Image.new("RGBA", picture.size, "black")
    ink.putalpha(ImageOps.invert(picture))
    match variety % 8:
        case 0:
            picture.save(webp, quality=quality)
        case 1:
            picture.save(webp, lossless=True)
        case 2:
            ink.save(webp, quality=quality)
        case 3:
            later = [Image.new("L", picture.size, 128)]
            picture.save(webp, quality=quality, save_all=True, append_images=later)
        case 4 | 5:
            picture.save(stem.with_suffix(".jpg"), quality=quality)
        case _:
            picture.save(stem.with_suffix(".png"))


def main() -> None:
    folder, count, kind = Path(sys.argv[1]), int(sys.argv[2]), sys.argv[4]
    rng = random.Random(int(sys.argv[3]))
    for index in range(count):
        parts = [
            random_number(rng, PREFIXES),
            random_digits(rng, rng.choice([0, 2, 5, 5])),
        ]
        data = "+".join(filter(None, parts))
        stem = folder / f"{index}_{data.replace('+', '-')}"
        if kind == "small":
            picture = thumbnail(rng, data, max(1, rng.uniform(0.9, 2)))
            save_small(picture, stem, index, rng.randint(60, 95))
            continue
        hardness = 1 if kind == "marred" else float(kind)
        module = rng.uniform(2.4 / hardness, 4.5)
        page = cover(rng, data, mar=kind == "marred")
        picture = exposed(rng, view(rng, page, module, hardness), hardness)
        save(picture, stem, index, rng.randint(round(70 / hardness), 92))


if __name__ == "__main__":
    main()
