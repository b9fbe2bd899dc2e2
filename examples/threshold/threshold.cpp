// Usage: threshold SCAN MASK CONTRAST
// Marks the vessels that are at least CONTRAST brighter than their surroundings.

#include <iostream>
#include <string>

#include <itkBinaryThresholdImageFilter.h>
#include <itkImageFileReader.h>
#include <itkImageFileWriter.h>
#include <itkOrientationScoreVesselnessImageFilter.h>

int main(int argc, char** argv) try {
  if (argc != 4) {
    std::cerr << "Usage: threshold SCAN MASK CONTRAST\n";
    return 2;
  }
  using Image = itk::Image<float, 3>;
  using Mask = itk::Image<unsigned char, 3>;

  auto reader = itk::ImageFileReader<Image>::New();
  reader->SetFileName(argv[1]);

  auto vesselness = itk::OrientationScoreVesselnessImageFilter<Image, Image>::New();
  vesselness->SetInput(reader->GetOutput());

  auto threshold = itk::BinaryThresholdImageFilter<Image, Mask>::New();
  threshold->SetInput(vesselness->GetOutput());
  threshold->SetLowerThreshold(std::stof(argv[3]));
  threshold->SetInsideValue(1);

  auto writer = itk::ImageFileWriter<Mask>::New();
  writer->SetInput(threshold->GetOutput());
  writer->SetFileName(argv[2]);
  writer->Update();
  return 0;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
