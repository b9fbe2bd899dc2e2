// ITK's own filters, as whole programs to compare with. Files are NIfTI.
//
//   itk-peer frangi IN OUT SIGMA_MIN SIGMA_MAX SCALES GAMMA
//   itk-peer scale IN OUT SIGMA GAMMA...
//   itk-peer diffuse IN OUT ITERATIONS CONDUCTANCE
//   itk-peer convolve IN OUT KERNEL COUNT
//
// `scale` stacks along z what one Hessian gives: its two eigenvalues of greatest magnitude, Sato's
// measure, and Frangi's for each gamma.
// The environment variable ITK_GLOBAL_DEFAULT_NUMBER_OF_THREADS sets the threads.

#include <iostream>
#include <map>
#include <string>
#include <vector>

#include <itkCurvatureAnisotropicDiffusionImageFilter.h>
#include <itkFFTConvolutionImageFilter.h>
#include <itkHessian3DToVesselnessMeasureImageFilter.h>
#include <itkHessianRecursiveGaussianImageFilter.h>
#include <itkHessianToObjectnessMeasureImageFilter.h>
#include <itkImageFileReader.h>
#include <itkImageFileWriter.h>
#include <itkMultiScaleHessianBasedMeasureImageFilter.h>
#include <itkNiftiImageIOFactory.h>
#include <itkUnaryGeneratorImageFilter.h>

namespace {

using Image = itk::Image<float, 3>;
using Hessian = itk::Image<itk::SymmetricSecondRankTensor<double, 3>, 3>;
using Arguments = std::vector<std::string>;

template <typename Filter>
Image::Pointer result_of(const Filter& filter) {
  filter->Update();
  return filter->GetOutput();
}

Image::Pointer read(const std::string& path) {
  const auto reader = itk::ImageFileReader<Image>::New();
  reader->SetFileName(path);
  return result_of(reader);
}

auto objectness(const std::string& gamma) {
  auto measure = itk::HessianToObjectnessMeasureImageFilter<Hessian, Image>::New();
  measure->SetObjectDimension(1);
  measure->SetBrightObject(true);
  measure->SetScaleObjectnessMeasure(false);
  measure->SetAlpha(0.5);
  measure->SetBeta(0.5);
  measure->SetGamma(std::stod(gamma));
  return measure;
}

Image::Pointer frangi(const Image* image, const Arguments& values) {
  const auto filter = itk::MultiScaleHessianBasedMeasureImageFilter<Image, Hessian, Image>::New();
  filter->SetInput(image);
  filter->SetHessianToMeasureFilter(objectness(values.at(3)));
  filter->SetSigmaStepMethodToLogarithmic();
  filter->SetSigmaMinimum(std::stod(values.at(0)));
  filter->SetSigmaMaximum(std::stod(values.at(1)));
  filter->SetNumberOfSigmaSteps(std::stoi(values.at(2)));
  return result_of(filter);
}

Image::Pointer eigenvalue(const Hessian* hessian, int rank) {
  const auto filter = itk::UnaryGeneratorImageFilter<Hessian, Image>::New();
  filter->SetInput(hessian);
  filter->SetFunctor([rank](const Hessian::PixelType& tensor) {
    Hessian::PixelType::EigenValuesArrayType values;
    tensor.ComputeEigenValues(values);
    std::sort(values.begin(), values.end(), [](double a, double b) { return a * a > b * b; });
    return static_cast<float>(values[rank]);
  });
  return result_of(filter);
}

Image::Pointer scale(const Image* image, const Arguments& values) {
  const auto hessian = itk::HessianRecursiveGaussianImageFilter<Image, Hessian>::New();
  hessian->SetInput(image);
  hessian->SetSigma(std::stod(values.at(0)));
  hessian->SetNormalizeAcrossScale(true);
  const auto sato = itk::Hessian3DToVesselnessMeasureImageFilter<float>::New();
  sato->SetInput(hessian->GetOutput());
  std::vector maps{eigenvalue(hessian->GetOutput(), 0), eigenvalue(hessian->GetOutput(), 1),
                   result_of(sato)};
  for (std::size_t i = 1; i < values.size(); ++i) {
    const auto measure = objectness(values[i]);
    measure->SetInput(hessian->GetOutput());
    maps.push_back(result_of(measure));
  }
  auto size = image->GetBufferedRegion().GetSize();
  const std::size_t count = image->GetPixelContainer()->Size();
  size[2] *= maps.size();
  Image::Pointer stack = Image::New();
  stack->SetRegions(size);
  stack->Allocate();
  for (std::size_t i = 0; i < maps.size(); ++i) {
    std::copy_n(maps[i]->GetBufferPointer(), count, stack->GetBufferPointer() + i * count);
  }
  return stack;
}

Image::Pointer diffuse(const Image* image, const Arguments& values) {
  const auto filter = itk::CurvatureAnisotropicDiffusionImageFilter<Image, Image>::New();
  filter->SetInput(image);
  filter->SetTimeStep(0.0625);
  filter->SetNumberOfIterations(std::stoi(values.at(0)));
  filter->SetConductanceParameter(std::stod(values.at(1)));
  return result_of(filter);
}

Image::Pointer convolve(const Image* image, const Arguments& values) {
  const Image::Pointer kernel = read(values.at(0));
  Image::Pointer last;
  for (int i = 0; i < std::stoi(values.at(1)); ++i) {
    const auto filter = itk::FFTConvolutionImageFilter<Image, Image, Image, float>::New();
    filter->SetInput(image);
    filter->SetKernelImage(kernel);
    last = result_of(filter);
  }
  return last;
}

}  // namespace

int main(int argc, char** argv) try {
  itk::NiftiImageIOFactory::RegisterOneFactory();
  const Arguments arguments(argv + 1, argv + argc);
  const std::map<std::string, Image::Pointer (*)(const Image*, const Arguments&)> peers{
      {"frangi", frangi}, {"scale", scale}, {"diffuse", diffuse}, {"convolve", convolve}};
  const auto writer = itk::ImageFileWriter<Image>::New();
  writer->SetFileName(arguments.at(2));
  writer->SetInput(
      peers.at(arguments.at(0))(read(arguments.at(1)), {arguments.begin() + 3, arguments.end()}));
  writer->Update();
  return 0;
} catch (const std::exception& error) {
  std::cerr << "itk-peer: " << error.what() << '\n';
  return 1;
}
